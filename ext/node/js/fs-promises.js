export {promises as default} from "#fs";
