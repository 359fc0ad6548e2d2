using Foothold.Core;
using Foothold.Core.Decisions;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>The memory and work that a scenario's size costs a run, known before any of it is spent.</summary>
/// <remarks>The rates are rough, and take it that the species reach every patch.</remarks>
internal sealed class Footprint(Scenario scenario)
{
    /// <summary>Two mirrored pairs: with fewer, the spread between draws cannot be told.</summary>
    public const int FewestDraws = 4;

    private const double ProcessBytes = 150e6;

    // For each patch of the solver's: itself, its passes, and each of its years in the samples that a task holds.
    private const double PatchBytes = 1200;
    private const double PatchYearBytes = 30;

    // Of the time limit: how long one core may take to lay out the tables of all draws.
    private const double TableShare = 0.4;

    private readonly TableSize[] tables =
    [
        .. scenario.Species.Select(species => TableSize.Of(species, scenario.Species.Count)).OfType<TableSize>(),
    ];

    private readonly double patches = Expansion.CountPatches(scenario.Species, scenario.ListOffers());

    /// <summary>The most that any species has.</summary>
    public int Draws => tables.Select(size => size.Draws).DefaultIfEmpty(1).Max();

    /// <summary>What to reduce, as a sentence with no full stop.</summary>
    public string Cure
    {
        get
        {
            (bool Applies, string Text)[] cures =
            [
                (scenario.Species.Count > 1, "fewer species"),
                (scenario.Instalments.Count > 0, "fewer dates of money"),
                (Draws > 1, "numbers in place of ranges"),
                (scenario.Species.Any(species => species.Habitat is not null), "fewer periods of habitat"),
                (true, "fewer and larger patches"),
            ];
            return $"Give {string.Join(", ", cures.Where(cure => cure.Applies).Select(cure => cure.Text))}";
        }
    }

    public double BytesWith(int draws, int horizon) =>
        ProcessBytes
        + (patches * (PatchBytes + (PatchYearBytes * horizon)))
        + tables.Sum(size => size.BytesEach * Math.Min(draws, size.Draws));

    /// <summary>On one core, to lay out the tables of so many draws.</summary>
    public double SecondsWith(int draws) =>
        tables.Sum(size => size.WorkEach * Math.Min(draws, size.Draws)) / Effort.Second;

    public int DrawsWithin(long bytes, int horizon) => MostDraws(draws => BytesWith(draws, horizon) <= bytes);

    public int DrawsWithin(double timeLimit) => MostDraws(draws => SecondsWith(draws) <= TableShare * timeLimit);

    private int MostDraws(Func<int, bool> fits)
    {
        var draws = Draws;
        while (draws > FewestDraws && !fits(draws))
        {
            draws /= 2;
        }

        return draws;
    }
}
