using System.Text.Json;
using Foothold.Core.Fitting;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>Reads a model's parameters. Each is a number, a range or "fit".</summary>
internal sealed class ParameterSettings(JsonSection model)
{
    private const double Farthest = 1e8;

    /// <summary>In the order of the type's parameters.</summary>
    public Candidate Of(ModelType type)
    {
        ParameterSetting[] own =
            type == ModelType.Incidence
                ?
                [
                    Required("dispersalDistance", "1000", 1e-3, Farthest, "a distance in metres, above 0"),
                    Required("colonization", "0.1", 0, 1e9, "a rate of 0 or more"),
                    Exponent("emigrationExponent"),
                    Exponent("immigrationExponent"),
                    Required("extinction", "0.2", 0, 1e9, "a number of 0 or more"),
                    Exponent("extinctionExponent"),
                ]
                :
                [
                    Required("radius", "3000", 0, Farthest, "a distance in metres, 0 or more"),
                    Chance("alpha", "0.1"),
                    Required("decay", "0.001", 0, 1000, "a rate per metre, from 0 to 1,000"),
                    Chance("extinction", "0.2"),
                ];
        return WithShared(type, own);
    }

    /// <summary>With all of the type's own parameters to be fitted.</summary>
    public Candidate ToFit(ModelType type) =>
        WithShared(type, [.. Enumerable.Repeat(ParameterSetting.Fitted, type.Background)]);

    public ParameterSetting? Chance(string key) => Optional(key, 0, 1, "a probability from 0 to 1");

    /// <param name="wanted">Completes "Give ...".</param>
    public ParameterSetting? Optional(string key, double least, double most, string wanted)
    {
        double? Within(JsonElement end) =>
            JsonSection.NumberOf(end) is { } number && number >= least && number <= most ? number : null;
        switch (model[key])
        {
            case null:
                return null;
            case { } text when "fit".Equals(JsonSection.TextOf(text), StringComparison.OrdinalIgnoreCase):
                return ParameterSetting.Fitted;
            case { ValueKind: JsonValueKind.Array } ends:
                if (ends.EnumerateArray().Select(Within).ToList() is [{ } low, { } high] && low <= high)
                {
                    return new ParameterSetting(low, high);
                }

                model.RefuseValue(key, $"Give a range as [low, high], with each end {wanted}.");
                return null;
            default:
                return model.Number(key, least, most, wanted) is { } number ? ParameterSetting.Fixed(number) : null;
        }
    }

    private Candidate WithShared(ModelType type, ParameterSetting[] own)
    {
        var detection = Optional("detection", 0.01, 1, "a probability from 0.01 to 1") ?? ParameterSetting.Fixed(1);
        return new(
            type,
            [.. own, Chance("background") ?? ParameterSetting.Fixed(0), detection, ParameterSetting.Fixed(0.5)]
        );
    }

    private ParameterSetting Required(string key, string example, double least, double most, string wanted)
    {
        model.Require(key, example);
        return Optional(key, least, most, wanted) ?? ParameterSetting.Fixed(least);
    }

    private ParameterSetting Chance(string key, string example) =>
        Required(key, example, 0, 1, "a probability from 0 to 1");

    private ParameterSetting Exponent(string key) => Required(key, "0.5", -5, 5, "a number from -5 to 5");
}
