#include "describe.h"

#include <string.h>

static bool is_placeholder(const option_spec *option, const char *name) {
    return strcmp(option->placeholder, name) == 0;
}

static bool takes_file(const option_spec *option) {
    return is_placeholder(option, "FILE") || is_placeholder(option, "OUT");
}

static void put_choices(FILE *file, const option_spec *option) {
    for (const char *const *choice = option->choices; choice && *choice; choice++)
        fprintf(file, "%s%s", choice == option->choices ? "" : " ", *choice);
}

// For inside single quotes, with a backslash before each of the `special` characters.
static void put_quoted(FILE *file, const char *text, const char *special) {
    for (; *text; text++)
        if (*text == '\'')
            fputs("'\\''", file);
        else
            fprintf(file, "%s%c", strchr(special, *text) ? "\\" : "", *text);
}

static void put_bash_value(FILE *file, const char *command, const option_spec *option) {
    fprintf(file, "  '%s --%s'", command, option->name);
    if (short_name(option))
        fprintf(file, " | '%s -%c'", command, short_name(option));
    if (takes_file(option) || is_placeholder(option, "FOLDER")) {
        fputs(") return ;;\n", file);
        return;
    }
    fputs(") words='", file);
    put_choices(file, option);
    fputs("' ;;\n", file);
}

void put_bash_completions(FILE *file) {
    fputs("# shellcheck shell=bash\n"
          "_taut() {\n"
          "  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words\n"
          "  # Bash makes three words of --name=value.\n"
          "  [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
          "  [[ $word == = ]] && word=\n"
          "  COMPREPLY=()\n"
          "  ((COMP_CWORD == 1)) && before=COMMAND\n"
          "  case \"${COMP_WORDS[1]} $before\" in\n"
          "  *' COMMAND') words='--help --version",
          file);
    for (size_t command = 0; command < COMMAND_COUNT; command++)
        fprintf(file, " %s", COMMANDS[command].name);
    fputs("' ;;\n", file);
    for (size_t command = 0; command < COMMAND_COUNT; command++) {
        for (const option_spec *option = NULL; (option = next_option(command, option));)
            if (option->kind != OPTION_FLAG)
                put_bash_value(file, COMMANDS[command].name, option);
        fprintf(file, "  '%s '*)\n    [[ $word == -* ]] || return 0\n    words='",
                COMMANDS[command].name);
        for (const option_spec *option = NULL; (option = next_option(command, option));)
            fprintf(file, " --%s", option->name);
        fputs("'\n    ;;\n", file);
    }
    fputs("  esac\n"
          "  compopt +o default 2>/dev/null # No file names here.\n"
          "  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
          "}\n"
          "complete -o default -F _taut taut\n",
          file);
}

static void put_zsh_option(FILE *file, const option_spec *option) {
    const bool has_value = option->kind != OPTION_FLAG;
    if (short_name(option))
        fprintf(file, " \\\n    {-%c,--%s%s}'[", short_name(option), option->name,
                has_value ? "=" : "");
    else
        fprintf(file, " \\\n    '--%s%s[", option->name, has_value ? "=" : "");
    put_quoted(file, option->help, "[]\\");
    fputc(']', file);
    if (has_value)
        fprintf(file, ":%s:%s", option->placeholder,
                option->choices                    ? "("
                : takes_file(option)               ? "_files"
                : is_placeholder(option, "FOLDER") ? "_files -/"
                                                   : " ");
    put_choices(file, option);
    fputs(option->choices ? ")'" : "'", file);
}

void put_zsh_completions(FILE *file) {
    fputs("#compdef taut\nif ((CURRENT == 2)); then\n  local -a names=(\n", file);
    for (size_t command = 0; command < COMMAND_COUNT; command++) {
        fprintf(file, "    '%s:", COMMANDS[command].name);
        put_quoted(file, COMMANDS[command].summary, "\\");
        fputs("'\n", file);
    }
    fputs("  )\n  _describe command names\n  return\nfi\n"
          "shift words\n((CURRENT--))\ncase $words[1] in\n",
          file);
    for (size_t command = 0; command < COMMAND_COUNT; command++) {
        fprintf(file, "%s)\n  _arguments -S '*:file:_files'", COMMANDS[command].name);
        for (const option_spec *option = NULL; (option = next_option(command, option));)
            put_zsh_option(file, option);
        fputs("\n  ;;\n", file);
    }
    fputs("esac\n", file);
}

static void put_fish_option(FILE *file, const char *command, const option_spec *option) {
    fprintf(file, "complete -c taut -n '__fish_seen_subcommand_from %s' -l %s", command,
            option->name);
    if (short_name(option))
        fprintf(file, " -s %c", short_name(option));
    if (takes_file(option)) {
        fputs(" -r", file);
    } else if (option->kind != OPTION_FLAG) {
        fputs(is_placeholder(option, "FOLDER") ? " -xa '(__fish_complete_directories)" : " -xa '",
              file);
        put_choices(file, option);
        fputc('\'', file);
    }
    fputs(" -d '", file);
    put_quoted(file, option->help, "\\");
    fputs("'\n", file);
}

void put_fish_completions(FILE *file) {
    for (size_t command = 0; command < COMMAND_COUNT; command++) {
        fprintf(file, "complete -c taut -n __fish_use_subcommand -fa %s -d '",
                COMMANDS[command].name);
        put_quoted(file, COMMANDS[command].summary, "\\");
        fputs("'\n", file);
        for (const option_spec *option = NULL; (option = next_option(command, option));)
            put_fish_option(file, COMMANDS[command].name, option);
    }
}
