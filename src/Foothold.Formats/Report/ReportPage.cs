using System.Net;
using System.Text;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>Writes report.html.</summary>
internal static class ReportPage
{
    public static byte[] Write(RunResult result) => Encoding.UTF8.GetBytes(
        $"<!doctype html><meta charset=\"utf-8\"><title>{WebUtility.HtmlEncode(result.Scenario)}</title><pre>{WebUtility.HtmlEncode(ResultSummary.Text(result))}</pre>");
}
