let turns: number = 0, done: boolean = false;
console.log("spinning");
while (!done) turns++; // spin
console.log("done");
export {};
