import { send } from "../core/api.js";
import { html } from "../core/html.js";
import { session } from "../core/session.js";
import { titledPage } from "../parts/server-list.js";
import { perform } from "../parts/toast.js";
import { field, newPassword } from "./forms.js";

export const passwordPage = () =>
  titledPage(
    "Password",
    `You are signed in as ${session.user}, with the role ${session.role}.`,
    html`<form class="card password" @submit=${change}>
      <input autocomplete="username" value=${session.user} hidden />
      ${field("Current password", html`<input name="current" type="password" autocomplete="current-password" required />`)}
      ${field("New password", newPassword("password"), "At least 8 characters.")}
      ${field("New password again", newPassword("again"))}
      <p class="quiet">A change signs you out everywhere. Your tokens keep working.</p>
      <button class="button primary">Change the password</button>
    </form>`,
  );

/** @param {SubmitEvent & { target: HTMLFormElement }} event */
function change(event) {
  event.preventDefault();
  const { current, password, again } = Object.fromEntries(new FormData(event.target));
  perform(async () => {
    if (password !== again) throw new Error("The two new passwords differ.");
    await send("PUT", "/api/me/password", { current_password: current, password });
    sessionStorage.clear();
    location.assign("/login?password=changed");
    // The session has ended, so the page must not ask for anything while the browser leaves it.
    await new Promise(() => {});
  });
}
