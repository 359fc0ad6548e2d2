using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The options that go on from one plan to others.</summary>
/// <param name="EarlierRun">See <see cref="RunOptions.From"/>.</param>
/// <param name="IsGapGiven">The user named the gap to stop at, so no wider one will do.</param>
internal sealed record Replanning(ParcelLocks Locks, string? EarlierRun, bool IsGapGiven, int Alternatives)
{
    private const int MostAlternatives = 5;

    public void Check(ConservationConfig config, OptionProblems problems)
    {
        problems.Require(
            Alternatives is >= 0 and <= MostAlternatives,
            "alternatives",
            Alternatives,
            $"Give 0 to {MostAlternatives}."
        );
        problems.Require(
            Alternatives <= 0 || config.Sampling.Validation.Count >= 2,
            "alternatives",
            Alternatives,
            "They are judged on fresh samples: allow 2 or more validation samples, and give a model or spare cascades."
        );
        problems.Require(
            EarlierRun is null || config is { Spending.IsSweep: false, Solves: 1, Method: Method.Dd or Method.Exact },
            "from",
            EarlierRun,
            "It needs one budget, no replicates, and the method dd or exact: leave it out."
        );
    }
}
