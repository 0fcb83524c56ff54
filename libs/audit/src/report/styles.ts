/** Inline, with system fonts: the report is one file that loads nothing. */
export const STYLES = `
:root { --ink: #1c2330; --soft: #566072; --rule: #dde1e8; --wash: #f5f6f9;
  --good: #17633a; --good-wash: #e5f4ea; --bad: #a1201a; --bad-wash: #fdebe9; --note: #7a4e00; --note-wash: #fff4dc; }
* { box-sizing: border-box; print-color-adjust: exact; }
body { margin: 0; color: var(--ink); background: #fff; font: 15px/1.5 system-ui, -apple-system, 'Segoe UI', sans-serif; }
main { max-width: 60rem; margin: 0 auto; padding: 3rem 1.5rem; overflow-wrap: break-word; }
h1, h2 { font-family: Georgia, 'Times New Roman', serif; font-weight: 600; line-height: 1.2; }
h1 { margin: .2rem 0 .4rem; font-size: 2.2rem; }
h2 { margin: 2.8rem 0 .8rem; font-size: 1.45rem; break-after: avoid; }
h3 { margin: 1.8rem 0 .2rem; font-size: 1.02rem; break-after: avoid; }
p { margin: .35rem 0; }
a { color: inherit; }
code { font: .86em ui-monospace, Menlo, Consolas, monospace; overflow-wrap: anywhere; }
.soft, dt, th { color: var(--soft); }
.kicker { color: var(--soft); font-size: .8rem; font-weight: 600; letter-spacing: .08em; text-transform: uppercase; }
.verdict { margin: 1.6rem 0; padding: 1rem 1.3rem; border-left: 5px solid; border-radius: 4px; }
.verdict strong { display: block; font-size: 1.2rem; }
.verdict p { color: var(--ink); }
.kept { color: var(--good); background: var(--good-wash); }
.breached { color: var(--bad); background: var(--bad-wash); }
.note { color: var(--note); background: var(--note-wash); }
.neutral { color: var(--soft); background: var(--wash); }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(7rem, 1fr)); gap: .75rem; margin: 1.6rem 0 0; }
.figures div { padding: .7rem 1rem; border: 1px solid var(--rule); border-radius: 4px; }
.figures dt { font-size: .85rem; }
.figures dd { margin: 0; font-size: 1.55rem; font-weight: 600; }
.evidence { display: grid; grid-template-columns: max-content 1fr; gap: .3rem 1.5rem; }
.evidence dd { margin: 0; }
table { width: 100%; margin-top: .5rem; border-collapse: collapse; }
th { font-size: .8rem; text-align: left; border-bottom: 2px solid var(--ink); }
th, td { padding: .5rem .6rem; vertical-align: top; }
td { border-bottom: 1px solid var(--rule); }
tr { break-inside: avoid; }
td ul { margin: .15rem 0 0; padding-left: 1.1rem; color: var(--soft); font-size: .87rem; }
td small { display: block; color: var(--soft); font-size: .85rem; }
.values { columns: 22rem; margin: .3rem 0; padding-left: 1.1rem; font-size: .87rem; }
.figure { text-align: right; font-variant-numeric: tabular-nums; }
.badge { display: inline-block; margin-bottom: .2rem; padding: .05rem .55rem; border-radius: 1rem; font-size: .8rem; font-weight: 600; white-space: nowrap; }
.remarks { table-layout: fixed; }
.remarks th:nth-child(3) { width: 28%; }
.remarks th:nth-child(-n + 2) { width: 11%; }
@media (max-width: 40rem) { main { padding: 1.5rem .75rem; } th, td { padding: .4rem .2rem; font-size: .8rem; } td li, td small { overflow-wrap: anywhere; } .badge { white-space: normal; } .evidence { display: block; } }
@media print { main { max-width: none; padding: 0; } body { font-size: 10pt; } }
`;
