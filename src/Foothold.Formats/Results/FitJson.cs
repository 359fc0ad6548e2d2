using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Foothold.Core.Fitting;

namespace Foothold.Formats.Results;

/// <summary>Writes fit.json: the first fit, and where species are named, each of them under "species".</summary>
internal static class FitJson
{
    public static JsonSerializerOptions Options { get; } =
        new(JsonSerializerDefaults.Web)
        {
            WriteIndented = true,
            NewLine = "\n",
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        };

    public static byte[] Write(IReadOnlyList<FitSummary> fits)
    {
        var root = Of(fits[0]);
        root.Insert(0, "formatVersion", 1);
        if (fits[0].Species.Length > 0)
        {
            root["species"] = new JsonArray([.. fits.Select(Of)]);
        }

        return [.. JsonSerializer.SerializeToUtf8Bytes(root, Options), (byte)'\n'];
    }

    private static JsonObject Of(FitSummary summary)
    {
        var fit = new
        {
            Name = summary.Species.Length > 0 ? summary.Species : null,
            summary.Chosen.Type,
            summary.Chosen.Peak.LogLikelihood,
            summary.Chosen.Aic,
            summary.Transitions,
            Parameters = summary.Parameters.ToDictionary(
                one => one.Name,
                one => new
                {
                    one.Estimate.Estimate,
                    one.Estimate.Low,
                    one.Estimate.High,
                    Fitted = one.Estimate.IsFitted,
                    Settled = one.Estimate.IsSettled,
                    one.Estimate.FixAt,
                }
            ),
            Unsurveyed = summary.Fit.InfersStates ? "unknown" : "empty",
            Candidates = summary.Fit.Candidates.Select(one => new
            {
                one.Type,
                Background = HasBackground(one),
                one.Peak.LogLikelihood,
                one.Aic,
            }),
            summary.Fit.Forecast,
            summary.Fit.Estimation.Years,
            summary.Verdict,
            Notes = summary.Cautions().Prepend(summary.Treatment),
        };
        return JsonSerializer.SerializeToNode(fit, Options)?.AsObject() ?? [];
    }

    public static bool HasBackground(CandidateFit fit) =>
        fit.Settings[ModelType.Named(fit.Type).Background] != ParameterSetting.Fixed(0);
}
