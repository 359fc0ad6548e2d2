using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>
/// Replicates take over on fresh futures where the relaxation alone would leave too wide a gap, for as long as they
/// narrow it.
/// </summary>
internal sealed class ReplicateSchedule(Problem problem, ConsensusSettings settings)
{
    public const int MostSamples = 2048;

    private const int FirstRound = 3;

    // Under weights on the samples a replicate's bound is loose unless it can branch far. If it is large, cuts go
    // first.
    private const int LateRound = 9;
    private const long QuickNodes = 1_000_000;

    // They also go first while the least cost is so little known that there is no budget to try.
    private const double WidestCostGap = 1.0 / 3;

    // Where the relaxation is far above the best plan, small replicates take off most of that, and soon.
    private const double LeftOfRelaxationsGap = 0.15;

    // The first replicates have the samples at which unseen futures alone would take the target gap, and these more.
    private const int SpareSamples = 64;
    private const int FewestSamples = 48;
    private const int MostFirstSamples = 256;

    // Over all samples of a first replicate. Drawing and reducing them takes a few seconds.
    private const long MostFirstNodes = 10_000_000;

    /// <summary>On how many futures each task first races the contenders.</summary>
    public static int RaceBefore(int samples) => Math.Min(8 * samples, Math.Max(512, 2 * samples));

    /// <summary>
    /// The same for the round after, which races the replicates' own plans. Only a true lead is worth many.
    /// </summary>
    public int RaceAfter(ConsensusState state) =>
        (problem.Objective.IsPlain ? 24 : 8) * (state.Replicates?.Samples ?? FewestSamples);

    /// <summary>For each replicate of the next round. Null if that has none.</summary>
    public int? SamplesFor(ConsensusState state)
    {
        if (state.Evidence is not { IsProven: false, Score.Worst: var scores } evidence || !settings.MayBranch)
        {
            return null;
        }

        // The limit that replicates of one sample each would give if they found no gap. It falls in proportion.
        var last = state.Replicates;
        var budget = Aim.Of(problem, settings).BudgetFor(state, new(TaskKind.Replicate));
        var room = Math.Max(new HighestValue(problem).Within(budget).Max() - scores.Mean, scores.Mean - scores.Least);
        var allowance =
            room * -Math.Log(RiskShare.OfReplicates((last?.Number ?? 0) + 1).Chance) / IterationSchedule.TasksEach;

        var relaxation = state.Relaxations[0];
        var relaxationsGap = problem.Objective.SeeksLeastCost ? state.Gaps[^1] : relaxation.Values.Mean - scores.Mean;
        var wanted = Math.Max(settings.Gap * scores.Mean, LeftOfRelaxationsGap * relaxationsGap);
        var needed = allowance / Math.Max(wanted, double.Epsilon);
        var most = Math.Clamp(MostFirstNodes / Math.Max(1, relaxation.Nodes), FewestSamples, MostFirstSamples);
        var samples = 2 * last?.Samples ?? (int)Math.Min(needed + SpareSamples, most);

        var isCostUnknown = problem.Objective.SeeksLeastCost && relaxationsGap > WidestCostGap;
        var mustWait =
            (isCostUnknown || problem.Objective.Statistic is not Mean) && relaxation.Nodes * samples > QuickNodes;
        var isDue =
            last is not null
            || (
                state.Rounds >= (mustWait ? LateRound : FirstRound)
                && scores.Mean < (1 - settings.Gap) * evidence.Ceiling
            );
        var isUseful = last is not { Fruitless: >= 2 } && allowance / (2 * samples) < evidence.Limit;
        var isAffordable = samples <= MostSamples && last is not { Work: > 4 * IterationSchedule.TaskWork };
        return isDue && isUseful && isAffordable ? samples : null;
    }
}
