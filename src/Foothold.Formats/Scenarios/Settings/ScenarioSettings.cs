using System.Text.Json;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>The scenario file by itself. What is missing or wrong has been logged, and is null here.</summary>
internal sealed class ScenarioSettings
{
    public static readonly string[] Keys =
    [
        "patches",
        "parcels",
        "occupied",
        "surveys",
        "model",
        "links",
        "cascades",
        "horizon",
        "budget",
        "maxParcels",
        "lockedIn",
        "skipIncomplete",
        "splitPatches",
        .. ScenarioJson.Keys,
    ];

    public ScenarioSettings(JsonSection root, string file)
    {
        File = file;
        root.AllowOnly(Keys);
        root.Require("patches", "\"patches.csv\"");
        root.Require("horizon", "20");
        root.Require("budget", "\"10%\"");
        if (root["cascades"] is null)
        {
            root.Require(
                "model",
                """{"type": "territorial", "radius": 3000, "alpha": 0.1, "decay": 0.001, "extinction": 0.2}"""
            );
        }

        Name = ScenarioJson.NameIn(root) ?? Path.GetFileNameWithoutExtension(file);
        Patches = TableSettings.Read(root, "patches", TableSettings.PatchKeys, Columns.OfPatchesThatAreParcels);
        HasParcels = root["parcels"] is not null;
        Parcels = TableSettings.Read(root, "parcels", TableSettings.ParcelKeys, Columns.OfParcels);
        Cascades = TableSettings.Read(root, "cascades", TableSettings.AnyTableKeys, Columns.OfCascades);
        Species = new SpeciesSettings(root);
        Patches = Patches is null ? null : Patches with { HoldsSurveys = Species.Surveys?.Path == Patches.Path };
        Horizon = root.Whole("horizon", 1, Limits.Years);
        var samples = root["samples"] is { } given ? JsonSection.TextOf(given) : null;
        AutoSamples = "auto".Equals(samples, StringComparison.OrdinalIgnoreCase);
        if (!AutoSamples && samples is [var first, ..] && char.IsLetter(first))
        {
            root.RefuseValue("samples", $"Give \"auto\", or a whole number from 1 to {Limits.Samples:N0}.");
        }
        else if (!AutoSamples)
        {
            Samples = ScenarioJson.SamplesIn(root);
        }

        MaxParcels = root.Whole("maxParcels", 0, int.MaxValue);
        Seed = ScenarioJson.SeedIn(root);
        Budget = ReadBudget(root);
        LockedIn = root.Choice("lockedIn", "conserved", "required") is { } status
            ? Enum.Parse<ParcelStatus>(status, ignoreCase: true)
            : null;
        SkipIncomplete = root.Flag("skipIncomplete");
        SplitPatches = root.Flag("splitPatches");
        if (
            SplitPatches
            && (
                Cascades is not null
                || Species.Model.Links is not null
                || Species.Model.DistanceTable is not null
                || Species.Model.FitsAnything
            )
        )
        {
            root.Refuse(
                "splitPatches",
                "Tables of links, distances, surveys and cascades name whole patches.",
                "Split the patches in a GIS before making those."
            );
        }
    }

    public string File { get; }

    public string Name { get; }

    public TableSpec? Patches { get; }

    /// <summary>Whether a parcels table is named at all, however badly.</summary>
    public bool HasParcels { get; }

    public TableSpec? Parcels { get; }

    public TableSpec? Cascades { get; }

    public SpeciesSettings Species { get; }

    public int? Horizon { get; }

    public int? Samples { get; }

    public bool AutoSamples { get; }

    public int? MaxParcels { get; }

    public long? Seed { get; }

    public Budget? Budget { get; }

    /// <summary>What Marxan's and prioritizr's "locked in" is to mean.</summary>
    public ParcelStatus? LockedIn { get; }

    public bool SkipIncomplete { get; }

    /// <summary>Patches are cut along the lines of the parcels.</summary>
    public bool SplitPatches { get; }

    private static Budget? ReadBudget(JsonSection root)
    {
        const string Cure = "Give an amount of 0 or more, such as 250000, or a percentage, such as \"10%\".";
        if (root["budget"] is not { } value)
        {
            return null;
        }

        var number = NumberText.Of(JsonSection.TextOf(value), value.ValueKind == JsonValueKind.Number);
        var percentage = number.Symbol == "%";
        if (number.IsAmbiguous && !percentage)
        {
            root.Refuse(
                "budget",
                $"{value.GetRawText()} is ambiguous: {number.BothReadings}.",
                "Write it as a bare number, with no quotation marks or thousands marks."
            );
            return null;
        }

        // Nobody means thousands of percent, so the smaller reading is the one.
        var amount = number.Smaller;
        if (amount >= 0)
        {
            return new Budget(amount, percentage);
        }

        root.RefuseValue("budget", Cure);
        return null;
    }
}
