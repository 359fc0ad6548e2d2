using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Core.Objectives;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios;

/// <summary>A planning question, read and checked. It has a model, cascades, or both.</summary>
internal sealed record Scenario
{
    public required string Name { get; init; }

    public required Landscape Landscape { get; init; }

    /// <summary>At least one.</summary>
    public required IReadOnlyList<Species> Species { get; init; }

    /// <summary>
    /// Of the first species. Either all have one or, with cascades, there is one species that has none.
    /// </summary>
    public SpreadModel? Model => Species[0].Model;

    public bool NeedsFit => Species.Any(species => species.Model is UnfittedModel);

    /// <summary>Some colonists come from outside the map.</summary>
    public bool HasOutside => Species.Any(species => species.Model?.HasBackground == true) || CascadesHaveOutside;

    /// <summary>Their links from outside the map come from a patch after the last.</summary>
    public bool CascadesHaveOutside { get; init; }

    /// <summary>The user's own cascades, all of them, in sample order.</summary>
    public IReadOnlyList<Cascade>? Cascades { get; init; }

    public required int Horizon { get; init; }

    /// <summary>Of all years together.</summary>
    public required Budget Budget { get; init; }

    /// <summary>
    /// By rising year; none if all the money is there now. A budget that is not their sum scales them alike.
    /// </summary>
    public IReadOnlyList<Instalment> Instalments { get; init; } = [];

    public Goal Goal { get; init; } = new(ObjectiveKind.Expected);

    public Objective Objective => Goal.For(Species);

    /// <summary>What results state as a plan's value. For the least cost, that is the species' weighted sum.</summary>
    public Objective StatedObjective =>
        Goal.Kind == ObjectiveKind.LeastCost ? new Goal(ObjectiveKind.Expected, Goal.Risk).For(Species) : Objective;

    /// <summary>What a species' own figures are: its mean, unless its target is for its worst futures.</summary>
    public IStatistic SpeciesStatistic => Objective is { IsBySpecies: true, Statistic: var own } ? own : new Mean();

    /// <summary>Results then give figures for each species.</summary>
    public bool ListsSpecies => Species[0] is { Name.Length: > 0 } or { Target: not null };

    public bool HasLosses => Landscape.Parcels.Any(parcel => parcel.LossRisk is not null);

    /// <summary>Nothing is left to chance, so every future is the same.</summary>
    public bool IsCertain =>
        Cascades is null
        && Species.All(one => one.Model?.IsCertain == true && one.Habitat?.IsCertain != false)
        && Landscape.Parcels.All(parcel => parcel.LossRisk is null or 0 or 1);

    /// <summary>About how many pairs of patch and year a future has, over all species.</summary>
    public long PatchYears => (long)Landscape.Patches.Count * Species.Count * Horizon;

    public int Samples { get; init; } = 10;

    /// <summary>
    /// A run seeks the best plan in expectation. <see cref="Samples"/> then only says what it is measured on.
    /// </summary>
    public bool AutoSamples { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>The most parcels that a plan may buy, required ones included.</summary>
    public int? MaxParcels { get; init; }

    /// <summary>Null where the patches have no coordinates.</summary>
    public Geography? Geography { get; init; }

    /// <summary>Every file that was read, the scenario file first.</summary>
    public IReadOnlyList<InputFile> Inputs { get; init; } = [];

    /// <summary>Sentences that the result must carry, such as how many rows were skipped.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Those of the notes that point to a likely mistake.</summary>
    public IReadOnlySet<string> Warnings { get; init; } = new HashSet<string>();

    /// <summary>The numbers that a first scenario was given and nobody has replaced, by their keys.</summary>
    public IReadOnlyList<string> Placeholders { get; init; } = [];

    /// <summary>Where things were read from, for messages about rules that options can break.</summary>
    public ScenarioOrigin Origin { get; init; } = new("scenario", "parcels", "cascades", []);

    public Offers ListOffers() => new(Landscape, [.. Instalments.Select(one => one.Year).Prepend(0).Distinct()]);

    public Expansion Expand() => new(Species, ListOffers(), HasOutside);

    /// <summary>All that has arrived by a year, out of a budget.</summary>
    public double MoneyBy(int year, double budget)
    {
        var (arrived, all) = (
            Instalments.Where(one => one.Year <= year).Sum(one => one.Amount),
            Instalments.Sum(one => one.Amount)
        );
        return arrived == all ? budget : arrived * (budget / all);
    }

    /// <param name="fits">By species.</param>
    public Scenario With(IReadOnlyList<Fit?> fits) =>
        this with
        {
            Species = [.. Species.Zip(fits, (species, fit) => species.With(fit))],
        };

    /// <summary>With at most so many draws of each species' uncertain parameters.</summary>
    public Scenario WithDraws(int most)
    {
        Species Fewer(Species one) =>
            one.Model is UncertainModel model
                ? one with
                {
                    Model = model with { Draws = [.. model.Draws.Take(most)] },
                }
                : one;
        return this with { Species = [.. Species.Select(Fewer)] };
    }

    public Scenario WithStatuses(Func<Parcel, ParcelStatus> statusOf)
    {
        Parcel[] parcels = [.. Landscape.Parcels.Select(parcel => parcel with { Status = statusOf(parcel) })];
        return this with
        {
            Landscape = Landscape with { Parcels = parcels },
            Species = [.. Species.Select(one => one with { Landscape = one.Landscape with { Parcels = parcels } })],
        };
    }

    /// <summary>How many training samples a run with automatic samples states its value and bound for.</summary>
    public static int AutoTrainingSamples(int? storedCascades) => Math.Min(20, storedCascades ?? int.MaxValue);
}

/// <summary>Money that arrives in a year.</summary>
internal sealed record Instalment(int Year, double Amount);

/// <param name="ParcelRows">For each parcel, its row in <paramref name="ParcelsFile"/>; empty if unknown.</param>
internal sealed record ScenarioOrigin(
    string ScenarioFile,
    string ParcelsFile,
    string CascadesFile,
    IReadOnlyList<int> ParcelRows
);
