import ejs from "ejs";

export default async () => ejs.render("<% for (const x of xs) { %><%= x %>,<% } %>", {xs: ["a", "<"]});
