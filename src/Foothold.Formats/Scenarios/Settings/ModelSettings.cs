using Foothold.Core.Landscapes;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>
/// The scenario's model: complete where it works from distances, and waiting for its table where it has links.
/// </summary>
internal sealed record ModelSettings(DistanceModel? Distances, LinksSettings? Links)
{
    private const double Farthest = 1e8;

    private static readonly string[] DistanceKeys = ["distances", "resistance", "bothWays", "sourcesIn"];

    /// <summary>The keys of each type of model.</summary>
    public static readonly Dictionary<string, string[]> Keys = new()
    {
        ["territorial"] = ["type", "radius", "alpha", "decay", "extinction", .. DistanceKeys],
        ["incidence"] =
        [
            "type",
            "dispersalDistance",
            "colonization",
            "emigrationExponent",
            "immigrationExponent",
            "extinction",
            "extinctionExponent",
            .. DistanceKeys,
        ],
        ["links"] = ["type", "links", "extinction", "rates", "scale", "sourcesIn", "bothWays", "higherIsCloser"],
    };

    /// <summary>In place of straight lines.</summary>
    public PairTableSettings? DistanceTable { get; init; }

    public RasterSpec? Resistance { get; init; }

    public bool NeedsPlaces => Distances is not null && DistanceTable is null;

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
        ModelSettings settings = type switch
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
        return settings.Distances is null ? settings : WithDistances(settings, model);
    }

    private static ModelSettings WithDistances(ModelSettings settings, JsonSection model)
    {
        if (model["distances"] is not null && model["resistance"] is not null)
        {
            model.Refuse("resistance", "The distances are given twice.", "Keep the table or the raster.");
        }

        foreach (
            var key in ((string[])["bothWays", "sourcesIn"]).Where(key =>
                model[key] is not null && model["distances"] is null
            )
        )
        {
            model.Refuse(key, "It applies to a table of distances, and the model has none.", "Remove it.");
        }

        var table = TableSettings.Read(
            model,
            "distances",
            [.. TableSettings.AnyTableKeys, "units"],
            Columns.OfDistances
        );
        return settings with
        {
            DistanceTable = table is null ? null : PairTable(table, model),
            Resistance = TableSettings.Raster(model, "resistance"),
        };
    }

    private static PairTableSettings PairTable(TableSpec table, JsonSection model) =>
        new(
            table,
            model.Choice("sourcesIn", "rows", "columns") == "columns",
            model["bothWays"] is null ? null : model.Flag("bothWays")
        );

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

        return TableSettings.Read(holder, "links", TableSettings.AnyTableKeys, Columns.OfLinks) is { } table
            ? new LinksSettings(
                PairTable(table, model),
                extinction,
                rates ? scale ?? 1 : null,
                model.Flag("higherIsCloser")
            )
            : null;
    }
}

/// <param name="Extinction">For the patches that give none of their own.</param>
/// <param name="RateScale">Null where the values are probabilities already.</param>
/// <param name="HigherIsCloser">The user says that the values are no distances, however they look.</param>
internal sealed record LinksSettings(
    PairTableSettings Pairs,
    double? Extinction,
    double? RateScale,
    bool HigherIsCloser
);

/// <param name="BothWays">Null to go by the table.</param>
internal sealed record PairTableSettings(TableSpec Table, bool SourcesInColumns, bool? BothWays);
