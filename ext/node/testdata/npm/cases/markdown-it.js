import M from "markdown-it";

export default async () => new M({linkify: true}).render("# a\n\nsee münchen.de *b* &copy;");
