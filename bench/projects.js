// Generated projects, as maps from a path to its text.

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const pair = (type, name, value) => `  ${type} {\n    name  = "${name}"\n    value = "${value}"\n  }\n`;

/** In cinzel's spellings, which are the longest. No two steps are alike. */
function step(label, isScript) {
  const script = `  run = <<-EOT\n    ./configure --prefix="$HOME/${label}"\n    make install\n  EOT\n${pair("env", "SYSTEM", "$${{ matrix.os }}")}`;
  const action = `  uses {\n    action  = "example/setup"\n    version = "v3" # reviewed\n  }\n${pair("with", "key", `${label}-$\${{ runner.arch }}-$\${{ hashFiles('*.lock') }}`)}`;
  return `step "${label}" {\n  name = "Prepare ${label}"\n${isScript ? script : action}}\n`;
}

function job(name, index) {
  const steps = times(8, (number) => `${name}_${index}_${number}`);
  return `${steps.map((label, number) => step(label, number % 2)).join("\n")}
job "${name}_${index}" {
  depends_on = [${index > 0 ? `job.${name}_${index - 1}` : ""}]
  runs_on { runners = "$\${{ matrix.os }}" }
  strategy {
    matrix { os = ["ubuntu-latest", "windows-latest"] }
  }
  steps = [${steps.map((label) => `step.${label}`).join(", ")}]
}
`;
}

const workflow = (name, body) =>
  `workflow "${name}" {\n  on "push" { branches = ["main"] }\n  permissions { contents = "read" }\n${body}\n}\n`;

/** Workflows of 5 jobs with 8 steps each, a file for each. */
export function workflows(count) {
  const file = (name) =>
    times(5, (index) => job(name, index)).join("\n") +
    workflow(name, `  jobs = [${times(5, (index) => `job.${name}_${index}`).join(", ")}]`);
  return Object.fromEntries(times(count, (index) => [`.github/hcl/w${index}.hcl`, file(`w${index}`)]));
}

const only = (text) => ({ ".github/hcl/all.hcl": text });
const oneJob = (steps) => workflow("w", `job "j" {\nruns_on = "x"\n${steps}\n}`);

/** Shapes in which time or memory could grow faster than the input, each with its smaller size. */
export const SHAPES = {
  "workflows in one file": [100, (count) => only(Object.values(workflows(count)).join("\n"))],
  "steps in one job": [
    1_000,
    (count) => only(oneJob(times(count, (index) => `step "s${index}" { run = "make ${index}" }`).join("\n"))),
  ],
  "items on one line": [
    20_000,
    (count) =>
      only(
        `locals { all = [${times(count, (index) => `"é${index}"`).join(", ")}] }\n${oneJob('step { run = "echo ${length(local.all)}" }')}`,
      ),
  ],
  "locals in a chain": [
    10_000,
    (count) =>
      only(
        `locals {\n${times(count, (index) => `v${index} = local.v${index + 1}`).join("\n")}\nv${count} = "make"\n}\n${oneJob("step { run = local.v0 }")}`,
      ),
  ],
  "needs in a chain": [
    500,
    (count) =>
      only(
        workflow(
          "w",
          times(
            count,
            (index) =>
              `job "j${index}" {\nneeds = [${index > 0 ? `job.j${index - 1}` : ""}]\nruns_on = "x"\nstep { run = "make" }\n}`,
          ).join("\n"),
        ),
      ),
  ],
};
