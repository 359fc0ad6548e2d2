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
        .. SpeciesSettings.SharedKeys,
        "species",
        "lossRisk",
        "objective",
        "risk",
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
        Objective = root.Choice("objective", "expected", "leastCost", "worstSpecies") is { } named
            ? Enum.Parse<ObjectiveKind>(named, ignoreCase: true)
            : default;
        if (Objective != ObjectiveKind.LeastCost)
        {
            root.Require("budget", "\"10%\"");
        }

        Name = ScenarioJson.NameIn(root) ?? Path.GetFileNameWithoutExtension(file);
        Patches = TableSettings.Read(root, "patches", TableSettings.PatchKeys, Columns.OfPatchesThatAreParcels);
        HasParcels = root["parcels"] is not null;
        Parcels = TableSettings.Read(root, "parcels", TableSettings.ParcelKeys, Columns.OfParcels);
        Cascades = TableSettings.Read(root, "cascades", TableSettings.AnyTableKeys, Columns.OfCascades);
        Species = SpeciesSettings.ReadAll(root);
        Patches = Patches is null
            ? null
            : Patches with
            {
                HoldsSurveys = Species.Any(one => one.Surveys?.Path == Patches.Path),
            };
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
        Budget = BudgetSettings.Read(root);
        LossRisk = root.Share("lossRisk", 0, "Give a yearly chance from 0 to 1, such as 0.02 or \"2%\".");
        Risk = root.Share("risk", 1e-4, "Give the worst share of futures that counts, such as \"20%\" or 0.2.") ?? 1;
        LockedIn = root.Choice("lockedIn", "conserved", "required") is { } status
            ? Enum.Parse<ParcelStatus>(status, ignoreCase: true)
            : null;
        SkipIncomplete = root.Flag("skipIncomplete");
        SplitPatches = root.Flag("splitPatches");
        RefuseCombinations(root);
    }

    public string File { get; }

    public string Name { get; }

    public TableSpec? Patches { get; }

    /// <summary>Whether a parcels table is named at all, however badly.</summary>
    public bool HasParcels { get; }

    public TableSpec? Parcels { get; }

    public TableSpec? Cascades { get; }

    public IReadOnlyList<SpeciesSettings> Species { get; }

    public int? Horizon { get; }

    public int? Samples { get; }

    public bool AutoSamples { get; }

    public int? MaxParcels { get; }

    public long? Seed { get; }

    /// <summary>By the year in which it arrives. Empty for the least cost with no cap.</summary>
    public SortedDictionary<int, Budget> Budget { get; }

    /// <summary>For the parcels that give none of their own.</summary>
    public double? LossRisk { get; }

    public ObjectiveKind Objective { get; }

    /// <inheritdoc cref="Goal.Risk"/>
    public double Risk { get; }

    /// <summary>What Marxan's and prioritizr's "locked in" is to mean.</summary>
    public ParcelStatus? LockedIn { get; }

    public bool SkipIncomplete { get; }

    /// <summary>Patches are cut along the lines of the parcels.</summary>
    public bool SplitPatches { get; }

    private void RefuseCombinations(JsonSection root)
    {
        var namesPatches = Species.Any(one =>
            one.Model.Links is not null || one.Model.DistanceTable is not null || one.Model.FitsAnything
        );
        if (SplitPatches && (Cascades is not null || namesPatches))
        {
            root.Refuse(
                "splitPatches",
                "Tables of links, distances, surveys and cascades name whole patches.",
                "Split the patches in a GIS before making those."
            );
        }

        var hasHabitat = Species.Any(one => one.Habitat is not null);
        if (Cascades is not null && (hasHabitat || Species.Count > 1))
        {
            root.Refuse(
                "cascades",
                "They are of one species in one habitat, so they cannot be combined with \"species\" or \"habitat\".",
                "Give a model instead."
            );
        }
    }
}
