using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Objectives;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <param name="Samples">How many chose among the replicates' plans.</param>
/// <param name="ReferenceValues">The first replicate's plan, valued on the samples of each.</param>
internal sealed record Selection(int Samples, double[] ReferenceValues) : IStageRecord
{
    public static string Key => "selection";
}

/// <summary>Chooses the best of the replicates' plans, on samples that neither they nor validation use.</summary>
internal sealed class SelectStage(ConservationRun run) : Stage<Race>("select")
{
    private readonly SampleRange samples = run.Config.Sampling.Selection;

    public override RunState Begin(RunState state, Stops stops) =>
        state with
        {
            Tasks = state.Solutions().Length == 1 ? 0 : FanOut.TasksFor(samples.Count, Sampling.FreshPerTask),
        };

    protected override Race Work(RunState state, int task, Stops stops) =>
        RaceOf(state.Solutions(), SamplePurpose.Selection, samples.Share(task, state.Tasks), stops.Finishing);

    protected override RunState Gather(RunState state, Race[] outputs, Stops stops)
    {
        var problem = run.ProblemOf(0);
        var solutions = state.Solutions();
        var race = Race.Join(outputs);
        var scores = Array.ConvertAll(new Standings(race, problem.Objective).Scores, score => score.Value);
        double OnTraining(int solve) =>
            new Standings(
                RaceOf(solutions[..1], SamplePurpose.Training, run.Config.Sampling.TrainingOf(solve), default),
                problem.Objective
            )
                .Scores[0]
                .Value;

        // For the least cost, the cheapest that meets the targets here too. The score decides where none does.
        var ranked = Enumerable.Range(0, solutions.Length).OrderByDescending(solve => scores[solve]).ToList();
        var meeting = ranked.FindAll(solve => problem.Objective.SeeksLeastCost && solutions[solve].MeetsTargets);
        var cheapest = meeting
            .Where(solve => scores[solve] >= Objective.Met)
            .OrderBy(solve => problem.Market.CostOf(solutions[solve].Plan));
        var selection = new Selection(race.Futures, [.. solutions.Select((_, solve) => OnTraining(solve))]);
        return state.With(selection) with { Tasks = 0, Chosen = cheapest.Concat(meeting).Concat(ranked).First() };
    }

    private Race RaceOf(Solution[] solutions, SamplePurpose purpose, SampleRange range, CancellationToken stop)
    {
        var problem = run.ProblemOf(0);
        return problem.Race(
            Array.ConvertAll(solutions, one => one.Plan),
            problem.Futures.Once(purpose, range),
            range.Count,
            new Effort(stop)
        );
    }
}
