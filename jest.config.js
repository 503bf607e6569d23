export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  globalSetup: "<rootDir>/test/support/scratch-setup.js",
  globalTeardown: "<rootDir>/test/support/scratch-teardown.js",
  // Tests wait on git and on servers, so this only has to catch a hang.
  testTimeout: 120_000,
  maxWorkers: 2,
  // Starting git forks the worker, which costs several times more once earlier files have made it large.
  workerIdleMemoryLimit: "100MB",
};
