# Turns results.json into an object of Markdown texts, one for each marked place in the docs.
include "figures";

def table($header):
  def row: "| " + join(" | ") + " |";
  if length == 0 then ""
  else [($header | row), "|" + "---|" * ($header | length), (.[] | row)] | join("\n") end;

def code: "`\(.)`";
def count: if . then grouped else "" end;
def flights: [.commands[] | select(.figures.frames)];

def machine:
  (.machine
   | "Measured on \(.cores) \(if .cores == 1 then "core" else "cores" end) of \(.cpu), "
     + "with \(.memory_kb / 1048576 | round) GB, under \(.system).",
     (.renderer // empty
      | if test("llvmpipe|softpipe|swiftshader"; "i")
        then "Frames were drawn by **software OpenGL**, \(.), and not by a graphics card."
        else "Frames were drawn by \(.)." end)),
  (.peers | select(length > 0) | "The peers: \(map("\(.name) \(.version)") | join(", ")).");

def targets:
  .targets
  | map([.title, .against,
         (if .ratio then (.ratio | times) + if .bound == "least" then " as fast" else " as much" end else "" end),
         (if .goal then "at \(.bound) \(.goal)×" else "" end),
         (.result // "" | if . == "met" or . == "" then . else "**\(.)**" end)])
  | table(["job", "against", "figure", "target", "result"]);

def frames:
  flights
  | map([.name] + (.figures | [(.frames | count), (.mean_ms, .p99_ms, .first_frame_ms | figure),
                               (.mean_vertices | count), (.mean_rounds | figure), (.peak_mb | count)]))
  | table(["flight", "frames", "mean, ms", "p99, ms", "first, ms", "vertices drawn",
           "readbacks a frame", "peak MB"]);

# Table 1 of Mustafa and others. Its SELECT and its proximity check are together our select.
def paper_steps:
  [["TEXAS", "7 + 9", "22", "54", "8"], ["USA", "6 + 10", "18", "60", "6"],
   ["USA-FULL", "6 + 17", "30", "37", "9"], ["EURASIA", "5 + 17", "19", "48", "10"]]
  | map(["the paper's \(.[0])"] + .[1:] + ["", ""]);

def steps:
  flights
  | map(select(.command | test("--engine") | not)
        | (.figures | [.select_ms, .voronoi_ms, .cull_ms, .path_ms, .certify_ms]) as $steps
        | [.name, (100 * $steps[] / ($steps | add) | count), (100 * .figures.draw_ms / .figures.mean_ms | count)])
  | if length > 0 then . + paper_steps else . end
  | table(["flight", "select, %", "Voronoi, %", "cull, %", "path, %", "certify, %", "draw, % of the frame"]);

def short_command: sub(" --json --quiet$"; "") | sub("( \\d+-\\d+\\.img){2,}"; " *.img") | code;

def commands:
  [.commands[] | select(.figures | .frames // .trespassing | not)]
  | map([(.command | short_command), (.seconds_of_runs | length | count),
         (if .failed then "**failed**" else .figures.seconds | figure end),
         (.figures | .peak_mb, .vertices_in // .coordinates, .vertices_out | count),
         (.check // "" | sub("failed"; "**failed**"))])
  | table(["command", "runs", "seconds", "peak MB", "vertices in", "vertices out", "`taut check`"]);

{machine: ([machine] | join("\n")), targets: targets, frames: frames, steps: steps, commands: commands}
