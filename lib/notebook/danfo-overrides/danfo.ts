// danfojs-node's two classes. The build bundles them into this file, so that overriding them affects no other copy.

// Its modules import one another in a circle, which only closes if this one loads first.
import "danfojs-node/dist/danfojs-base";

export { default as DataFrame } from "danfojs-node/dist/danfojs-base/core/frame";
export { default as Series } from "danfojs-node/dist/danfojs-base/core/series";
