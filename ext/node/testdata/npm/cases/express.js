import express from "express";

export default () => express().get("/a/:id", () => {}).router.stack.map(layer => layer.match("/a/1") && layer.params);
