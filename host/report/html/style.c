/* The page's style sheet. A verdict's name is a class that sets --tint for all within it. */
#include "host/report/html/parts.h"

static const char colours[] =
    ":root{color-scheme:light dark;--page:#f3f5f8;--card:#fff;--ink:#1c2330;--faint:#667085;"
    "--rule:#dde2ea;--wire:#2456c4;--green:#157f3d;--amber:#a86400;--red:#cc2434;"
    "--tint:var(--faint)}\n"
    "@media(prefers-color-scheme:dark){:root{--page:#10141b;--card:#191f29;--ink:#e3e8f0;"
    "--faint:#96a0b2;--rule:#303948;--wire:#7fabff;--green:#4cc779;--amber:#f0b040;"
    "--red:#ff7480}}\n"
    ".pass{--tint:var(--green)}.fail{--tint:var(--red)}.not-seen{--tint:var(--faint)}\n"
    ".warn,.inconclusive{--tint:var(--amber)}\n";

static const char layout[] =
    "body{margin:0;background:var(--page);color:var(--ink);font:15px/1.5 system-ui,sans-serif}\n"
    "main{max-width:1160px;margin:auto;padding:24px 16px}\n"
    "header,section{background:var(--card);border:1px solid var(--rule);border-radius:10px;"
    "padding:18px 24px;margin-bottom:16px}\n"
    "header{display:flex;flex-wrap:wrap;gap:12px 24px;align-items:center}\n"
    "header>div{flex:1 1 300px;min-width:0}\n"
    "h1,h3,p,li{overflow-wrap:anywhere}h1{font-size:22px;margin:0}\n"
    "h2{font-size:17px;margin:0 0 10px}h3{font-size:15px;margin:14px 0 4px}\n"
    "p{margin:2px 0}ul{margin:0;padding-left:20px}\n"
    "small,footer,.source{color:var(--faint);font-weight:400}\n"
    "small,footer{font-size:13px}h2 small{margin-left:8px}footer{text-align:center}\n"
    ".outcome{background:var(--tint);color:var(--card);font-size:24px;font-weight:700;"
    "letter-spacing:.04em;border-radius:8px;padding:14px 24px}\n"
    "article{border-left:4px solid var(--tint);padding-left:16px;margin:18px 0;"
    "break-inside:avoid}\n"
    "article h3{color:var(--tint)}.scroll{overflow-x:auto}\n"
    "img{display:block;max-width:100%;height:auto;image-rendering:pixelated;"
    "outline:1px solid var(--rule)}\n";

static const char tables[] =
    "table{border-collapse:collapse;width:100%;font-size:14px;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:4px 8px;text-align:left;white-space:nowrap;"
    "border-bottom:1px solid var(--rule)}\n"
    "th{color:var(--faint);font-size:12px;font-weight:600}\n"
    "tr:last-child td{border-bottom:0}.number{text-align:right}\n"
    "td:first-child,.code{font-family:ui-monospace,monospace;font-size:13px}\n"
    "tr.not-seen{color:var(--faint)}\n"
    "tr.fail,tr.warn,tr.inconclusive{background:color-mix(in srgb,var(--tint) 9%,transparent)}\n"
    "td a,.verdict{color:var(--tint);font-weight:600}\n"
    ".long{max-height:640px;overflow:auto}.long th{position:sticky;top:0;"
    "background:var(--card)}\n";

static const char drawings[] =
    "svg{display:block}.range{width:200px;height:18px}.waves{width:100%;min-width:760px}\n"
    "text{fill:var(--ink);font:13px ui-monospace,monospace;text-anchor:middle}\n"
    "text.small{font-size:11.5px}text.end{text-anchor:end}text.faint{fill:var(--faint)}\n"
    "text.tinted{fill:var(--tint);font-weight:700}\n"
    "text.halo{stroke:var(--card);stroke-width:4;paint-order:stroke}\n"
    "path{fill:none}.wire{stroke:var(--wire);stroke-width:1.6;stroke-linecap:square}\n"
    ".value{stroke:var(--wire);fill:var(--wire);fill-opacity:.13}\n"
    ".blank{stroke:var(--faint);stroke-opacity:.5;fill:var(--faint);fill-opacity:.08}\n"
    ".unknown{stroke:var(--red);fill:var(--red);fill-opacity:.2}\n"
    ".guide{stroke:var(--faint);stroke-opacity:.55;stroke-dasharray:2 3}\n"
    ".span,.whisker{stroke:var(--tint)}.marker{stroke:var(--tint);stroke-width:1.5;"
    "stroke-dasharray:5 3}\n"
    ".cut{fill:var(--card)}.track{fill:var(--faint);fill-opacity:.12}\n"
    ".allowed{fill:var(--green);fill-opacity:.2}.limit{stroke:var(--ink)}\n"
    ".measured{fill:var(--tint)}\n";

void html_write_style(FILE *stream)
{
    fprintf(stream, "<style>\n%s%s%s%s</style>\n", colours, layout, tables, drawings);
}
