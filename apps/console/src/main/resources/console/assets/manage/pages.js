import { auditPage } from "./audit.js";
import { passwordPage } from "./password.js";
import { poolsPage } from "./pools.js";
import { tokensPage } from "./tokens.js";
import { usersPage } from "./users.js";
import { variablesPage } from "./variables.js";

/** In the sidebar's order. A page's name is its address, and that of its icon. */
export const MANAGE_PAGES = [
  { name: "pools", label: "Pools", page: poolsPage },
  { name: "variables", label: "Variables", page: variablesPage },
  { name: "users", label: "Users", page: usersPage, isForAdmins: true },
  { name: "tokens", label: "Tokens", page: tokensPage },
  { name: "password", label: "Password", page: passwordPage },
  { name: "audit", label: "Audit log", page: auditPage, isForAdmins: true },
];
