using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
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

    private SampleRange All => new(0, config.AllSamples);

    // About eight tasks at the least, and about a second's work in each at the most.
    private int Tasks => All.Tasks(Math.Clamp(All.Count / 8, 1, 50));

    public override RunState Begin(RunState state, Stops stops)
    {
        if (state.Find<ConsensusSolves>() is not { } earlier)
        {
            return config.Goal.IsPlain ? state with { Tasks = Tasks } : state;
        }

        var hasTime = state.Samples == config.Scenario.Samples && !stops.Sampling.IsCancellationRequested;
        return hasTime && earlier.Solves.Any(NeedsBranching) ? state with { Tasks = Tasks } : state;
    }

    protected override SampleSummary[] Work(RunState state, int task, Stops stops)
    {
        // A sweep's cascades are reduced for its largest budget, which keeps them exact for the smaller ones.
        var market = config.MarketOf(0);
        var sampler = run.Instance.TrainingSampler(config);
        var unroller = new CascadeUnroller(run.Landscape, market, run.Horizon);
        var reducer = new CascadeReducer(market);
        var share = All.Share(task, Tasks);
        List<SampleSummary> summaries = [];
        for (var sample = share.First; sample < share.First + share.Count; sample++)
        {
            // A run that has no answer yet needs one sample, whatever the time.
            var isNeeded = sample == 0 && state.Solves.Count == 0;
            if (!isNeeded && stops.Sampling.IsCancellationRequested)
            {
                break;
            }

            var cascade = sampler.Draw(sample);
            var pruned = unroller.Unroll(cascade);
            var graph =
                config.Settings.Solve.Method == Method.Flat ? pruned : reducer.Reduce(pruned, stop: stops.Sampling);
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
        if (state.Solves.Count > 0)
        {
            return state;
        }

        state = Divide(state, drawn, config.IsSweep ? config.Solves : 1);
        var note =
            $"Sampling was stopped after {drawn.Count} of the {All.Count} samples. "
            + $"Value and bound hold for the first {state.Samples}.";
        return state with { Notes = [.. state.Notes, note] };
    }

    private bool NeedsBranching(ConsensusState solve) =>
        solve.StopReason is StopReasons.Stalled or StopReasons.IterationLimit
        && ConsensusStopping.ShouldBranch(solve, run.ConsensusSettings, config.Scenario.Samples);

    private RunState Divide(RunState state, List<SampleSummary> drawn, int solves)
    {
        var size = Math.Min(drawn.Count, config.Scenario.Samples);
        var sets = Enumerable
            .Range(0, solves)
            .Select(solve => drawn.GetRange(config.FirstSampleOf(solve), size))
            .ToList();
        var layouts = new Layouts([.. sets.Select(set => run.Instance.Capacity.Divide(set, config, run.Landscape))]);
        var extremes = new SampleExtremes(
            [.. sets.Select(set => set.Sum(sample => sample.Nothing) / size)],
            [.. sets.Select(set => set.Sum(sample => sample.Everything) / size)]
        );
        return state.With(layouts).With(extremes) with { Samples = size };
    }

    private ulong[] Outcome(Cascade cascade)
    {
        var words = new ulong[Math.Min(OutcomeWords, (run.Landscape.Patches.Count / 64) + 1)];
        foreach (var link in cascade.LinksInto(run.Horizon))
        {
            words[link.To / 64 % words.Length] |= 1UL << link.To;
        }

        return words;
    }
}
