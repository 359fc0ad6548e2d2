using Foothold.Core.Landscapes;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>
/// The scenario's model: complete where it works from distances, and waiting for its table where it has links.
/// </summary>
internal sealed record ModelSettings(SpreadModel? Distances, LinksSettings? Links)
{
    private const double Farthest = 1e8;

    /// <summary>The keys of each type of model.</summary>
    public static readonly Dictionary<string, string[]> Keys = new()
    {
        ["territorial"] = ["type", "radius", "alpha", "decay", "extinction"],
        ["incidence"] =
        [
            "type",
            "dispersalDistance",
            "colonization",
            "emigrationExponent",
            "immigrationExponent",
            "extinction",
            "extinctionExponent",
        ],
        ["links"] = ["type", "links", "extinction", "rates", "scale", "sourcesIn"],
    };

    public static ModelSettings Read(JsonSection scenario)
    {
        var model = scenario.Section("model");
        model?.Require("type", "\"territorial\"");
        var type = model?.Choice("type", [.. Keys.Keys]);
        if (
            scenario["links"] is not null
            && (type is not (null or "links") || scenario["model"] is null || model?["links"] is not null)
        )
        {
            scenario.Refuse(
                "links",
                "The table would not be used.",
                "Give it once, with \"model\": {\"type\": \"links\"}."
            );
        }

        if (model is null || type is null)
        {
            return new(null, null);
        }

        model.AllowOnly(Keys[type]);
        double Number(string key, string example, double least, double most, string wanted)
        {
            model.Require(key, example);
            return model.Number(key, least, most, wanted) ?? 0;
        }

        double Chance(string key, string example) => Number(key, example, 0, 1, "a probability from 0 to 1");
        double Exponent(string key) => Number(key, "0.5", -5, 5, "a number from -5 to 5");
        return type switch
        {
            "territorial" => new(
                new TerritorialModel(
                    Number("radius", "3000", 0, Farthest, "a distance in metres, 0 or more"),
                    Chance("alpha", "0.1"),
                    Number("decay", "0.001", 0, 1000, "a rate per metre, from 0 to 1,000"),
                    Chance("extinction", "0.2")
                ),
                null
            ),
            "incidence" => new(
                new IncidenceModel(
                    Number("dispersalDistance", "1000", 1e-3, Farthest, "a distance in metres, above 0"),
                    Number("colonization", "0.1", 0, 1e9, "a rate of 0 or more"),
                    Exponent("emigrationExponent"),
                    Exponent("immigrationExponent"),
                    Number("extinction", "0.2", 0, 1e9, "a number of 0 or more"),
                    Exponent("extinctionExponent")
                ),
                null
            ),
            _ => new(null, ReadLinks(scenario, model)),
        };
    }

    private static LinksSettings? ReadLinks(JsonSection scenario, JsonSection model)
    {
        var holder = model["links"] is null ? scenario : model;
        holder.Require("links", "\"links.csv\"");
        var rates = model.Flag("rates");
        var scale = model.Number("scale", 0, 1e15, "a number of 0 or more");
        if (scale is not null && !rates)
        {
            model.Refuse("scale", "Only rates are scaled.", "Add \"rates\": true, or remove the scale.");
        }

        var extinction = model.Number("extinction", 0, 1, "a probability from 0 to 1");
        var sourcesInColumns = model.Choice("sourcesIn", "rows", "columns") == "columns";
        return TableSettings.Read(holder, "links", TableSettings.AnyTableKeys, Columns.OfLinks) is { } table
            ? new LinksSettings(table, extinction, rates ? scale ?? 1 : null, sourcesInColumns)
            : null;
    }
}

/// <param name="Extinction">For the patches that give none of their own.</param>
/// <param name="RateScale">Null where the values are probabilities already.</param>
internal sealed record LinksSettings(TableSpec Table, double? Extinction, double? RateScale, bool SourcesInColumns);
