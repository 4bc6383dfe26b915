// The key that the server lends this browser from login to logout.
import { settings } from "./settings.js";

const { name: COOKIE, loggedOut: LOGGED_OUT } = settings.cookie;

/** Gives the name of the user's store and its secret, or null while the device is locked. */
export function currentKey() {
  const found = document.cookie.match(new RegExp(`(?:^|; )${COOKIE}=([\\w-]+)\\.(\\w+)`));
  return found && { name: found[1], secret: found[2] };
}

/** Locks the device at once. The server ends the login when it next hears from this browser. */
export function logOut() {
  document.cookie = `${COOKIE}=${LOGGED_OUT}; path=/; max-age=${400 * 86400}; samesite=lax`;
}
