export {Interface, createInterface} from "#readline";
