using Foothold.Core.Decisions;
using Foothold.Core.Objectives;

namespace Foothold.Formats.Scenarios;

internal enum ObjectiveKind
{
    Expected,
    LeastCost,
    WorstSpecies,
}

/// <summary>What a scenario asks for.</summary>
/// <param name="Risk">The worst share of the futures whose mean counts; 1 for all.</param>
internal sealed record Goal(ObjectiveKind Kind, double Risk = 1)
{
    public Objective For(IReadOnlyList<Species> species)
    {
        IStatistic statistic = Risk < 1 ? new TailMean(Risk) : new Mean();
        var isBySpecies = Kind != ObjectiveKind.Expected;
        return new Objective(statistic, [.. species.Select(one => isBySpecies ? 1 / (one.Target ?? 1) : one.Weight)])
        {
            IsBySpecies = isBySpecies,
            SeeksLeastCost = Kind == ObjectiveKind.LeastCost,
        };
    }
}
