using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Checks the options that go on from one plan to others.</summary>
internal static class ReplanOptions
{
    private const int MostAlternatives = 5;

    public static void Check(ConservationConfig config, OptionProblems problems)
    {
        problems.Require(
            config.Alternatives is >= 0 and <= MostAlternatives,
            "alternatives",
            config.Alternatives,
            $"Give 0 to {MostAlternatives}."
        );
        problems.Require(
            config.Alternatives <= 0 || config.Validation.Count >= 2,
            "alternatives",
            config.Alternatives,
            "They are judged on fresh samples: allow 2 or more validation samples, and give a model or spare cascades."
        );
        problems.Require(
            config.EarlierRun is null
                || config is { IsSweep: false, Replicates: 1, Settings.Solve.Method: Method.Dd or Method.Exact },
            "from",
            config.EarlierRun,
            "It needs one budget, no replicates, and the method dd or exact: leave it out."
        );
    }
}
