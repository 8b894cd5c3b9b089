export default {
  roots: ["<rootDir>/__tests__"],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  // `tsc` checks the source, so the tests only need transpiling.
  transform: {
    "\\.ts$": [
      "ts-jest",
      {
        useESM: true,
        diagnostics: false,
        tsconfig: {
          isolatedModules: true,
          useDefineForClassFields: false,
          esModuleInterop: true,
          module: "ESNext",
          moduleResolution: "Bundler",
          target: "ES2023",
          rootDir: ".",
        },
      },
    ],
  },
  testTimeout: 120_000,
};
