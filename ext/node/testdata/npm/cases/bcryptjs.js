import bcrypt from "bcryptjs";

export default async () => bcrypt.compare("pw", await bcrypt.hash("pw", 4));
