using System.Text.Json;
using Foothold.Core.Fitting;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>What a scenario says of a model.</summary>
/// <param name="Candidates">Of a model of distance: the type that is named, or all if a fit is to choose.</param>
internal sealed record ModelSettings(IReadOnlyList<Candidate> Candidates, LinksSettings? Links)
{
    private static readonly string[] DistanceKeys =
    [
        "background",
        "detection",
        "unsurveyed",
        "distances",
        "resistance",
        "bothWays",
        "sourcesIn",
    ];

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
        ["links"] =
        [
            "type",
            "links",
            "extinction",
            "rates",
            "scale",
            "background",
            "sourcesIn",
            "bothWays",
            "higherIsCloser",
        ],
        ["fit"] = ["type", .. DistanceKeys],
    };

    /// <summary>A fit chooses the type, and these too where the scenario does not give them.</summary>
    public IReadOnlyList<string> LeftToChoose { get; init; } = [];

    /// <inheritdoc cref="FitRequest.UnsurveyedAreUnknown"/>
    public bool? UnsurveyedAreUnknown { get; init; }

    public bool FitsAnything => Candidates.Any(candidate => candidate.Fitted.Length > 0);

    public bool NeedsAreas => Candidates is [var only] && only.Type == ModelType.Incidence;

    /// <summary>In place of straight lines.</summary>
    public PairTableSettings? DistanceTable { get; init; }

    public RasterSpec? Resistance { get; init; }

    public bool NeedsPlaces => Candidates.Count > 0 && DistanceTable is null;

    public static ModelSettings Read(JsonSection scenario)
    {
        // "model": "fit" is short for a model of that type.
        var isShort =
            scenario["model"] is { } given
            && "fit".Equals(JsonSection.TextOf(given), StringComparison.OrdinalIgnoreCase);
        var model = isShort
            ? scenario.Within(JsonElement.Parse("""{"type": "fit"}"""), "model")
            : scenario.Section("model");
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
            return new([], null);
        }

        model.AllowOnly(Keys[type]);
        var parameters = new ParameterSettings(model);
        if (type == "links")
        {
            return new([], ReadLinks(scenario, model, parameters));
        }

        var settings =
            type == "fit"
                ? new ModelSettings(
                    [parameters.ToFit(ModelType.Incidence), parameters.ToFit(ModelType.Territorial)],
                    null
                )
                {
                    LeftToChoose = [.. ((string[])["background", "detection"]).Where(key => model[key] is null)],
                }
                : new ModelSettings([parameters.Of(ModelType.Named(type))], null);
        var unsurveyed = model.Choice("unsurveyed", "unknown", "empty");
        return WithDistances(
            settings with
            {
                UnsurveyedAreUnknown = unsurveyed is null ? null : unsurveyed == "unknown",
            },
            model
        );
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

    private static LinksSettings? ReadLinks(JsonSection scenario, JsonSection model, ParameterSettings parameters)
    {
        var holder = model["links"] is null ? scenario : model;
        holder.Require("links", "\"links.csv\"");
        var rates = model.Flag("rates");
        var scale = Unfitted("scale", parameters.Optional("scale", 0, 1e15, "a number of 0 or more"));
        if (scale is not null && !rates)
        {
            model.Refuse("scale", "Only rates are scaled.", "Add \"rates\": true, or remove the scale.");
        }

        var extinction = Unfitted("extinction", parameters.Chance("extinction"));
        var background = Unfitted("background", parameters.Chance("background")) ?? ParameterSetting.Fixed(0);
        return TableSettings.Read(holder, "links", TableSettings.AnyTableKeys, Columns.OfLinks) is { } table
            ? new LinksSettings(
                PairTable(table, model),
                extinction,
                rates ? scale ?? ParameterSetting.Fixed(1) : null,
                background,
                model.Flag("higherIsCloser")
            )
            : null;

        ParameterSetting? Unfitted(string key, ParameterSetting? setting)
        {
            if (setting is { IsFitted: true })
            {
                model.Refuse(
                    key,
                    "A links model cannot be fitted.",
                    "Give a number or a range, or fit a territorial or incidence model."
                );
            }

            return setting;
        }
    }
}

/// <param name="Extinction">For the patches that give none of their own.</param>
/// <param name="RateScale">Null where the values are probabilities already.</param>
/// <param name="HigherIsCloser">The user says that the values are no distances, however they look.</param>
internal sealed record LinksSettings(
    PairTableSettings Pairs,
    ParameterSetting? Extinction,
    ParameterSetting? RateScale,
    ParameterSetting Background,
    bool HigherIsCloser
);

/// <param name="BothWays">Null to go by the table.</param>
internal sealed record PairTableSettings(TableSpec Table, bool SourcesInColumns, bool? BothWays);
