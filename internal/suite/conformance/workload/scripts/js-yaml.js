// Dumps data, loads it back, and loads a config that uses YAML's rarer forms.
const dumped = library.dump({ orders: makeOrders(300) });
const loaded = library.load(dumped);

const config = library.load(
  `
defaults: &defaults
  replicas: 0x10
  ratio: 1.5e+3
  enabled: yes
  since: 2024-02-29T12:30:00+01:00
service:
  <<: *defaults
  hosts: [a.example, "b\\u00e9.example", {port: 8080}]
  script: |
    one
      two
  summary: >-
    folded
    text
  ? explicit key
  : ~
`,
  { schema: library.YAML11_SCHEMA },
);

let problem;
try {
  library.load("a: [1, 2\nb: 3");
} catch (error) {
  problem = error.message;
}

[dumped, JSON.stringify(loaded), JSON.stringify(config), problem].join("\n");
