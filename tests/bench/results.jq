# Gathers the records of measure.sh into results.json.

def median: sort | (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2;

# Groups in the order in which each first appears.
def gather_by(key): [to_entries | group_by(.value | key) | sort_by(.[0].key)[] | map(.value)];

def of_kind($kind): map(select(.kind == $kind) | del(.kind));

def figures_of_run:
  (.report | fromjson? // {}) as $report
  | ($report.seconds_without_files // (.microseconds | tonumber) / 1e6) as $seconds
  | $report + (($report.tiles | objects) // {}) + ($report.steps_ms // {} | with_entries(.key += "_ms"))
    + {$seconds, peak_mb: ((.peak_kb | tonumber) * 1024 / 1e6)}
    + if $report.cells then {seconds_a_cell: ($seconds / $report.cells)} else {} end
    + if $report.frames then {first_frame_seconds: ($report.first_frame_ms / 1000)} else {} end
  | with_entries(select(.value | type == "number"));

def medians: map(to_entries[]) | group_by(.key) | map({(.[0].key): (map(.value) | median)}) | add;

def command($checks):
  .[0] as {$name, $command}
  | any(.code != "0") as $failed
  | (if $failed then [] else map(figures_of_run) end) as $runs
  | {$name, $command, is_peer: ($command | startswith("taut ") | not), $failed,
     check: ($checks | map(select(.name == $name))[0].verdict),
     figures: ($runs | medians // {}), seconds_of_runs: ($runs | map(.seconds))};

# A fast result that is wrong meets no target.
def target($commands):
  def side: capture("(?<name>.*):(?<figure>.*)") as $side
    | $commands[] | select(.name == $side.name)
    | {name, figure: $side.figure, value: .figures[$side.figure], is_sound: (.check != "failed")};
  (.ours, .theirs) |= side
  | .goal |= (if . == "" then null else tonumber end)
  | .ratio = (if (.ours.value > 0 or .ours.value == 0 and .bound == "most") and .theirs.value > 0 | not then null
      elif .bound == "least" then .theirs.value / .ours.value
      else .ours.value / .theirs.value end)
  | .result = (if .ours.is_sound and .theirs.is_sound | not then "wrong"
      elif .ratio == null then "no result"
      elif .goal == null then null
      elif (if .bound == "least" then .ratio >= .goal else .ratio <= .goal end) then "met"
      else "missed" end)
  | del(.ours.is_sound, .theirs.is_sound);

of_kind("check") as $checks
| (of_kind("run") | gather_by(.name) | map(command($checks))) as $commands
| {
    machine: ((of_kind("setting")[0] | (.cores, .memory_kb) |= tonumber)
      + {renderer: ([of_kind("run")[].report | fromjson? | .renderer // empty][0])}),
    peers: (of_kind("peer") | unique),
    targets: (of_kind("target") | gather_by([.title, .against]) | map(.[0] | target($commands))),
    $commands
  }
