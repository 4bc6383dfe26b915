// The service worker. It keeps the app's own files, which the server lists in SHELL, and never any data.
const PREFIX = "holdfast-shell-";
const CACHE = PREFIX + SHELL.version;

async function install() {
  const cache = await caches.open(CACHE);
  await cache.addAll(SHELL.files.map((file) => new Request(file, { cache: "reload" })));
  await self.skipWaiting();
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request) {
  return await caches.match(request, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true }) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const ours = request.method === "GET" && SHELL.files.includes(new URL(request.url).pathname);
  if (ours) event.respondWith(answer(request));
});
