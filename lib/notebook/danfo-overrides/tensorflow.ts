// This file serves only the property `tensor`. The build bundles TensorFlow's core into it, and it loads on first use.

import "@tensorflow/tfjs-backend-cpu";
import "@tensorflow/tfjs-core/dist/public/chained_ops/register_all_chained_ops";
import { enableProdMode, tensor } from "@tensorflow/tfjs-core";

enableProdMode(); // Silences a banner about native builds.

/** A TensorFlow tensor of these values. */
export const tensorOf = (values: unknown, shape: number[], dtype: string): unknown =>
  tensor(values as number[], shape, dtype as "float32");
