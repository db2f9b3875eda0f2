// Each output carries its own styles. They set no text or page colour, so they suit light and dark themes alike.
// A table that is wider than the screen fades at its edge, to show that it scrolls.

/** The CSS of displayed text, tables and figures. */
export const OUTPUT_STYLES = `
.sp{font:14px/1.5 system-ui,Helvetica,Arial,sans-serif;width:100%;max-width:1010px;contain:inline-size;overflow-wrap:anywhere}
.sp p{margin:.5em 0!important;max-width:52em;text-align:left}
.sp .sp-lead{font-size:1.12em;font-weight:600}
.sp .sp-title{font-weight:600;margin-top:1em!important}
.sp .sp-note{font-size:.9em;opacity:.85;margin:.3em 0!important}
.sp .sp-doubts{border-left:4px solid #e69f00;background:#e69f001a;padding:1px 12px;margin:.5em 0;max-width:52em}
.sp .sp-doubts .sp-lead{font-size:1em}
.sp .sp-quiet{opacity:.7}
.sp .sp-scroll{overflow-x:auto;margin-bottom:.5em}
@supports (animation-timeline:scroll()){.sp .sp-scroll{animation:sp-more linear;animation-timeline:scroll(self inline)}}
@keyframes sp-more{0%,97%{mask-image:linear-gradient(90deg,#000 85%,#0002)}100%{mask-image:none}}
.sp summary{cursor:pointer;opacity:.85}
.sp table{border-collapse:collapse;table-layout:auto!important;margin:0!important;font-size:13px!important;font-variant-numeric:tabular-nums;overflow-wrap:normal}
.sp th,.sp td{padding:4px 7px!important;text-align:right!important;border-bottom:1px solid #8884!important;line-height:1.35!important}
.sp td{white-space:nowrap!important}
.sp td.sp-long{white-space:normal!important;min-width:14em}
.sp .sp-formula{white-space:normal;min-width:min-content;max-width:30em;padding:2px 0;font-size:14px}
.sp .sp-formula::before{content:"";display:block;width:13em}
.sp-math:has(math)>span{display:none}
.sp-math:has(math)>span[hidden]{display:inline!important}
.sp th{vertical-align:bottom!important}
.sp .sp-keys th{border-bottom:none!important;padding-bottom:0!important}
.sp .sp-units td{padding-top:0!important;opacity:.7}
.sp tbody tr{background:none!important}
.sp .sp-words{text-align:left!important}
.sp .sp-groups th{text-align:center!important}
.sp .sp-starts{border-left:1px solid #8886!important}
.sp mark{background:#e69f0044;color:inherit;font-weight:700}
.sp img{max-width:100%;background:#fff}
.sp .sp-themed .cartesianlayer text,.sp .sp-themed .infolayer text{fill:currentColor!important}
`;

/** The CSS of the sliders and their boxes. */
export const SLIDER_STYLES = `
.sp.sp-wide{max-width:1280px}
.sp-wide>div{container-type:inline-size}
.sp-bar{display:flex;flex-wrap:wrap;gap:8px 14px;align-items:center}
.sp-wide>div button,.sp-wide>div select,.sp-wide>div textarea,.sp-wide>div input[type=text]{font:inherit;color:inherit;background:#8882;border:1px solid #888;border-radius:4px;padding:2px 8px}
.sp-wide>div button:disabled{opacity:.45}
.sp-wide>div option{color:#000;background:#fff}
.sp-wide>div :focus-visible{outline:2px solid #56b4e9;outline-offset:1px}
.sp-wide>div input{accent-color:#0072b2}
.sp-verdict{min-height:6.6em;padding:2px 12px;border-left:4px solid #0072b2;background:#8881}
.sp-wide>div[data-state=invalid] .sp-verdict,.sp-wide>div[data-state=infeasible] .sp-verdict{border-color:#d55e00}
.sp-wide>div[data-state=invalid] .sp-plots,.sp-wide>div[data-state=slow] .sp-plots,.sp-stale{opacity:.35}
.sp-body{display:grid;margin-top:10px;gap:16px;grid-template-columns:minmax(0,1fr)}
.sp-controls{font-size:13px}
.sp-controls summary{font-weight:600;opacity:1;padding:4px 0;border-top:1px solid #8884}
.sp-control{display:grid;grid-template-columns:minmax(0,1fr) 7.5em;gap:0 8px;margin:0 4px 6px;align-items:center}
.sp-control span{grid-column:1/3}
.sp-fault{display:block;color:#d55e00;font-weight:600}
.sp-fault.sp-warning{color:inherit;font-weight:400;border-left:3px solid #e69f00;padding-left:6px}
.sp-link input{width:100%;box-sizing:border-box}
.sp-formulas{display:grid;gap:4px 20px;grid-template-columns:repeat(auto-fit,minmax(min(100%,400px),1fr));margin:6px 0}
.sp-formula-box{min-width:0;font-size:13px}
.sp-wide>div .sp-formula-box textarea{display:block;width:100%;box-sizing:border-box;field-sizing:content;max-height:12em;resize:vertical;font:14px/1.5 ui-monospace,Menlo,Consolas,monospace}
.sp-formula-box .sp-fault{min-height:1.5em;margin-top:2px}
.sp-typeset{font-size:16px;overflow:auto hidden;padding:2px 0}
.sp-glossary .sp-scroll{max-height:280px;overflow-y:auto}
.sp-wide>div [aria-invalid=true]{border-color:#d55e00!important}
.sp-live-table .sp-scroll{max-height:400px;overflow-y:auto}
.sp-live-table thead{position:sticky;top:0;z-index:1;background:var(--jp-layout-color0,var(--page,Canvas))}
.sp-tick{display:block;margin:0 4px 6px}
.sp-control input{min-width:0;margin:0}
@container (min-width:700px){.sp-body{grid-template-columns:230px minmax(0,1fr)}.sp-controls{max-height:1100px;overflow-y:auto}}
@media print{.sp-live-table .sp-scroll{max-height:none}.sp-live-table thead{position:static}.sp-formula-box,.sp-control{break-inside:avoid}
.sp-interact .sp-body{display:block}.sp-interact .sp-controls{display:flex;flex-wrap:wrap;gap:0 16px;font-size:11px;max-height:none;overflow:visible}
.sp-interact .sp-control{display:block}.sp-interact .sp-control input{width:7em;margin-left:6px}.sp-interact :is([type=range],.sp-bar,.sp-link){display:none}}
`;
