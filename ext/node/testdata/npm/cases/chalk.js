import {Chalk} from "chalk";

export default async () => new Chalk({level: 3}).hex("#ff8800").bold("hi");
