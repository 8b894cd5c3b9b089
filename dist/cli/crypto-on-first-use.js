let loaded;
module.exports = new Proxy({}, { get: (_, name) => (name === "__esModule" ? true : (loaded ??= require("node:crypto"))[name]) });
