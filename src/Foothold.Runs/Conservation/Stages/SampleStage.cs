using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Decomposition;
using Foothold.Core.Problems;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Conservation;

/// <summary>By solve: its samples' mean value if only required parcels are bought, and if all are.</summary>
internal sealed record SampleExtremes(double[] Nothing, double[] Everything) : IStageRecord
{
    public static string Key => "extremes";
}

/// <summary>Draws the training cascades, reduces them, stores them and divides them into clusters.</summary>
internal sealed class SampleStage(ConservationRun run) : Stage<SampleSummary[]>("sample")
{
    private const int OutcomeWords = 64;
    private readonly ConservationConfig config = run.Config;

    private Problem Problem => run.ProblemOf(0);

    private SampleRange All => new(0, config.Sampling.AllTraining);

    // About eight tasks at the least, and about a second's work in each at the most.
    private int Tasks => FanOut.TasksFor(All.Count, Math.Clamp(All.Count / 8, 1, 50));

    public override RunState Begin(RunState state, Stops stops)
    {
        var hasTime = state.Samples == config.Scenario.Samples && !stops.Sampling.IsCancellationRequested;
        var route = Routes.Next(run, state.Solutions());
        return route == Route.Cascades || (route == Route.ConsensusThenCascades && hasTime)
            ? state.With(new Starts(state.Solutions())) with
            {
                Tasks = Tasks,
            }
            : state;
    }

    protected override SampleSummary[] Work(RunState state, int task, Stops stops)
    {
        // A sweep's cascades are reduced for its largest budget, which keeps them exact for the smaller ones.
        var market = Problem.Market;
        var sampler = Problem.Futures.Sampler(SamplePurpose.Training);
        var unroller = Problem.Unroller(measure: 0);
        var reducer = new CascadeReducer(market);
        var share = All.Share(task, Tasks);
        List<SampleSummary> summaries = [];
        for (var sample = share.First; sample < share.First + share.Count; sample++)
        {
            // A run that has no answer yet needs one sample, whatever the time.
            var isNeeded = sample == 0 && state.Samples == 0;
            if (!isNeeded && stops.Sampling.IsCancellationRequested)
            {
                break;
            }

            var cascade = sampler.Draw(sample);
            var pruned = unroller.Unroll(cascade);
            var graph = config.Method == Method.Flat ? pruned : reducer.Reduce(pruned, stop: stops.Sampling);
            run.Context.Store.CreateSealed(CascadeStore.NameOf(sample), Packing.Pack(graph.Write));
            summaries.Add(
                new SampleSummary(
                    graph.Nodes,
                    graph.ValueOf(new bool[market.Lots]),
                    pruned.Weights.Sum(),
                    Outcome(cascade)
                )
            );
        }

        return [.. summaries];
    }

    protected override RunState Gather(RunState state, SampleSummary[][] outputs, Stops stops)
    {
        // The samples from the first on, up to any that a task had no time for.
        List<SampleSummary> drawn = [];
        for (var task = 0; task < outputs.Length && drawn.Count == All.Share(task, Tasks).First; task++)
        {
            drawn.AddRange(outputs[task]);
        }

        state = state with { Tasks = 0 };
        if (drawn.Count == All.Count)
        {
            return Divide(state, drawn, config.Solves);
        }

        state = state with { CutShort = stops.Reason };
        if (state.Samples > 0)
        {
            return state;
        }

        state = Divide(state, drawn, config.Spending.IsSweep ? config.Solves : 1);
        var note =
            $"Sampling was stopped after {drawn.Count} of the {All.Count} samples. "
            + $"Value and bound hold for the first {state.Samples}.";
        return state with { Notes = [.. state.Notes, note] };
    }

    private RunState Divide(RunState state, List<SampleSummary> drawn, int solves)
    {
        var size = Math.Min(drawn.Count, config.Scenario.Samples);
        var sets = Enumerable
            .Range(0, solves)
            .Select(solve => drawn.GetRange(config.Sampling.TrainingOf(solve).First, size))
            .ToList();
        var layouts = new Layouts([.. sets.Select(set => run.Instance.Capacity.Divide(set, config, Problem))]);
        var extremes = new SampleExtremes(
            [.. sets.Select(set => set.Sum(sample => sample.Nothing) / size)],
            [.. sets.Select(set => set.Sum(sample => sample.Everything) / size)]
        );
        return state.With(layouts).With(extremes) with { Samples = size };
    }

    private ulong[] Outcome(Cascade cascade)
    {
        var words = new ulong[Math.Min(OutcomeWords, (Problem.Futures.Landscape.Patches.Count / 64) + 1)];
        foreach (var link in cascade.LinksInto(Problem.Futures.Horizon))
        {
            words[link.To / 64 % words.Length] |= 1UL << link.To;
        }

        return words;
    }
}
