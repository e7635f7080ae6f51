// A step of the build: writes the manual page and the shell completions to the current folder.
#include "describe.h"

#include "taut/array.h"

#include <string.h>

const option_spec *next_option(size_t command, const option_spec *option) {
    for (option = option ? option + 1 : OPTIONS; option < OPTIONS + OPTION_SPEC_COUNT; option++)
        if (option->offsets[command])
            return option;
    return NULL;
}

char short_name(const option_spec *option) {
    if (strcmp(option->name, "output") == 0 || strcmp(option->name, "help") == 0)
        return option->name[0];
    return '\0';
}

int main(void) {
    static const struct {
        const char *name;
        void (*put)(FILE *);
    } outputs[] = {{"taut.1", put_manual},
                   {"taut.bash", put_bash_completions},
                   {"_taut", put_zsh_completions},
                   {"taut.fish", put_fish_completions}};
    for (size_t i = 0; i < TAUT_COUNT_OF(outputs); i++) {
        FILE *const file = fopen(outputs[i].name, "w");
        if (file)
            outputs[i].put(file);
        const bool failed = !file || ferror(file);
        if ((file && fclose(file) != 0) || failed) {
            perror(outputs[i].name);
            remove(outputs[i].name);
            return EXIT_TROUBLE;
        }
    }
    return EXIT_DONE;
}
