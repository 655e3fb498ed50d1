import H from "handlebars";

export default async () => H.compile("{{#each x}}<{{this}}>{{/each}}")({x: ["a", "&"]});
