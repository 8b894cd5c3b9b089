import { checkExposedSecrets } from "./checks/build-rules.js";
import { checkCaches } from "./checks/caches.js";
import { checkBotConditions, checkMembership, checkTernaries } from "./checks/conditions.js";
import * as credentials from "./checks/credentials.js";
import { checkEnvironmentFiles, checkInsecureCommands } from "./checks/environment.js";
import { checkInjection, checkSettings, checkVariablesRun } from "./checks/injection.js";
import { checkAppTokens, checkPermissions } from "./checks/permissions.js";
import { checkPinnedImages, checkPinnedUses } from "./checks/pins.js";
import { checkCheckouts, checkTriggers } from "./checks/triggers.js";
import type { AuditCheck } from "./finding.js";

export const CHECKS: readonly AuditCheck[] = [
  checkInjection,
  checkVariablesRun,
  checkSettings,
  checkEnvironmentFiles,
  checkInsecureCommands,
  checkTriggers,
  checkCheckouts,
  checkPermissions,
  checkAppTokens,
  checkPinnedUses,
  checkPinnedImages,
  checkCaches,
  credentials.checkCheckoutCredentials,
  credentials.checkInheritedSecrets,
  credentials.checkSecretExpressions,
  checkExposedSecrets,
  checkBotConditions,
  checkMembership,
  checkTernaries,
];
