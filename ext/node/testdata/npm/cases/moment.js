import moment from "moment";
import "moment/locale/de.js";

export default async () => moment.utc("2024-01-31").locale("de").add(1, "month").format("LLLL");
