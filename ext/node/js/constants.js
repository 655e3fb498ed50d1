import fs from "#fs";
import {constants} from "#os";

export default {...constants.errno, ...constants.signals, ...fs.constants};
