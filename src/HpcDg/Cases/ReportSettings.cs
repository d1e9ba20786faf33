using HpcDg.Output.Previews;

namespace HpcDg.Cases;

/// <param name="WritesPage">If not, the run still keeps all that the page is made from.</param>
internal sealed record ReportSettings(bool WritesPage, RunOutline Outline, Observations? Observations);
