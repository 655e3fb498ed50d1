import {expect} from "chai";

export default async () => Promise.try(() => expect({a: [1]}).to.deep.equal({a: [2]})).catch(e => e.message);
