// A page that stands alone, and needs no network.

import { readFileSync } from "node:fs";
import { escapeHtml } from "./format";
import { plotlyFile } from "./still-image";

const PAGE_STYLES = `
:root{color-scheme:light dark;--text:#1c2024;--page:#fff;--shade:#f4f6f8;--link:#0065a0;--word:#7a3e9d;--string:#00694d}
@media (prefers-color-scheme:dark){:root{--text:#e4e7ea;--page:#15181b;--shade:#22272c;--link:#6cbcf0;--word:#d6a6f0;--string:#6fd6b4}}
body{margin:0;background:var(--page);color:var(--text);font:16px/1.6 system-ui,Helvetica,Arial,sans-serif}
main,nav{max-width:1040px;margin:0 auto;padding:0 16px}
main{padding-bottom:64px}
nav{padding-top:16px;font-size:14px}
a{color:var(--link)}
h1{font-size:2em;line-height:1.2;margin:.7em 0 .5em}
h2{font-size:1.35em;line-height:1.3;margin:2em 0 .4em}
h3{margin:1.6em 0 .3em}
.prose p,.prose li{max-width:46em}
.prose img,.output>img{max-width:100%}
.prose table{border-collapse:collapse;display:block;overflow-x:auto;font-size:14px}
.prose th,.prose td{padding:4px 10px;border-bottom:1px solid #8884;text-align:left}
code,pre{font:13px/1.5 ui-monospace,Menlo,Consolas,monospace}
pre{margin:14px 0 10px;padding:10px 12px;white-space:pre-wrap;overflow-wrap:anywhere}
pre.code,.prose pre{background:var(--shade);border-radius:6px}
.prose code{font-size:.86em;overflow-wrap:anywhere}
.hljs-keyword,.hljs-literal{color:var(--word)}.hljs-string,.hljs-number{color:var(--string)}.hljs-comment{opacity:.7}
.katex{font-size:1.1em}.katex-display{overflow-x:auto;overflow-y:hidden;padding:4px 0;max-width:46em}
@media (max-width:480px){.katex-display{font-size:.85em}}
.download{font-size:13px}
.card{border-top:1px solid #8884;padding:12px 0}.card h2{margin:0;font-size:1.15em}.card p{margin:.3em 0}
@page{margin:16mm}
@media print{:root{color-scheme:light;--text:#000;--page:#fff;--shade:#f4f6f8;--link:#0065a0;--word:#7a3e9d;--string:#00694d}
body{font-size:13px}main{padding:0}nav,.download,.screen{display:none}pre{font-size:10px}h2,h3,.sp-title{break-after:avoid}h2{margin-top:1.2em}
tr,.sp-figure,.sp-live-figure,.sp-plots>div{break-inside:avoid}.sp-figure,.sp-explorer{zoom:.66;width:1008px}.sp-live-figure{zoom:.84;width:794px}
.sp .sp-scroll{overflow:visible;animation:none!important}.output .sp p{font-size:12px}.prose table{display:table}.prose table,.prose table code{font-size:11px}
.output .sp table{font-size:11px!important}.output .sp :is(th,td){padding:2px 3px!important}.output .sp .sp-formula{font-size:12px}
.output .sp td.sp-words{overflow-wrap:anywhere;white-space:normal!important;min-width:5.5em}.output .sp .sp-formula::before{width:0}
.sp-crowded tr:not(.sp-groups) th{writing-mode:sideways-lr;white-space:nowrap;text-align:start!important;vertical-align:middle!important}
.sp-broad :is(table,thead,tbody){display:block}.sp-broad tr{display:grid;grid-template-columns:repeat(7,minmax(0,1fr));border-bottom:1px solid #888}
.output .sp .sp-broad :is(th,td){overflow-wrap:anywhere;white-space:normal!important;min-width:0;text-align:right!important}
.sp-broad td.sp-long:last-child{grid-column:1/-1}
.sp table:has(.sp-formula):has(th:nth-child(7)){tr{display:grid;grid-template-columns:6.5em 6em 7.5em 7em 6em 1fr;width:60em}
:is(th,td):nth-child(4){grid-area:2/2/3/-1}:is(th,td):not(:nth-child(4)){border:none!important}.sp-formula{max-width:none}}}
`;

/** A whole HTML page around a head and a body. */
export const documentHtml = (title: string, head: string, body: string): string => `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<link rel="icon" href="data:,"><title>${escapeHtml(title)}</title><style>${PAGE_STYLES}</style>${head}</head>
<body>${body}</body></html>
`;

/** Plotly as an inline script, so that a page needs no network. */
export const plotlyScript = (): string =>
  `<script>${readFileSync(plotlyFile(), "utf8").replace(/<(?=\/script|!--)/gi, "\\x3C")}</script>`;
