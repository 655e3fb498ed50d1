import {Command} from "commander";

export default async () => {
  const c = new Command("x").option("-n, --count <n>", "how many", Number).option("-v");
  return [c.parse(["-v", "-n", "3"], {from: "user"}).opts(), c.helpInformation()];
};
