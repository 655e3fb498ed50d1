// A plugin with a bug: unless the total is a multiple of 20, the loop never ends.
export function price({ total }) {
  let notes = 0;
  for (let left = total; left !== 0; left -= 20) notes++;
  return notes * 20;
}
