
// The wish lives in the address, after the #.

const PLAIN_KEYS = ["workload", "measure", "preset", "row", "column"];

function remember(changes) {
  Object.assign(wish, changes);
  const pairs = PLAIN_KEYS.filter((key) => wish[key] !== null).map((key) => [key, wish[key]]);
  // One empty name stands for nobody.
  const names = wish.names?.length === 0 ? [""] : wish.preset ? [] : (wish.names ?? []);
  history.replaceState(null, "", `#${new URLSearchParams([...pairs, ...names.map((name) => ["contender", name])])}`);
}

function followAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  for (const key of PLAIN_KEYS) wish[key] = address.get(key);
  wish.names = address.has("contender") ? address.getAll("contender").filter(Boolean) : null;
  show();
}

for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    byId(link.hash.slice(1)).scrollIntoView();
  });
}
addEventListener("hashchange", followAddress);
// On the way back, a browser may fill in the controls as it remembers them.
addEventListener("pageshow", ({ persisted }) => persisted && followAddress());
followAddress();
