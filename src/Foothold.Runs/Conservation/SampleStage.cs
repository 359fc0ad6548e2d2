using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Conservation;

/// <summary>Draws the training cascades, reduces them and stores them.</summary>
internal sealed class SampleStage(ConservationInstance instance, ConservationConfig config, IRunStore store)
{
    private const int OutcomeWords = 64;

    private SampleRange All => new(0, config.AllSamples);

    /// <summary>About eight tasks at the least, and about a second's work in each at the most.</summary>
    public int Tasks => All.Tasks(Math.Clamp(All.Count / 8, 1, 50));

    /// <summary>The summaries of the samples from the first on, up to any that a task had no time for.</summary>
    public List<SampleSummary> Gather(IReadOnlyList<TaskOutput> outputs)
    {
        var samples = new List<SampleSummary>();
        for (var task = 0; task < outputs.Count && samples.Count == All.Share(task, Tasks).First; task++)
        {
            samples.AddRange(outputs[task].Samples ?? []);
        }

        return samples;
    }

    /// <param name="needsOne">The run has no answer yet, so the first sample is drawn whatever the time.</param>
    public TaskOutput Work(int task, bool needsOne, CancellationToken stop)
    {
        // A sweep's cascades are reduced for its largest budget, which keeps them exact for the smaller ones.
        var (scenario, market, share) = (config.Scenario, config.MarketOf(0), All.Share(task, Tasks));
        var sampler = instance.TrainingSampler(config);
        var (unroller, reducer) = (new CascadeUnroller(scenario.Landscape, market, scenario.Horizon), new CascadeReducer(market));
        var summaries = new List<SampleSummary>();
        for (var sample = share.First; sample < share.First + share.Count && ((needsOne && sample == 0) || !stop.IsCancellationRequested); sample++)
        {
            var cascade = sampler.Draw(sample);
            var pruned = unroller.Unroll(cascade);
            var graph = config.Settings.Solve.Method == Method.Flat ? pruned : reducer.Reduce(pruned, stop: stop);
            store.CreateSealed(CascadeStore.NameOf(sample), Packing.Pack(graph.Write));
            summaries.Add(new SampleSummary(graph.Nodes, graph.ValueOf(new bool[market.Lots]), pruned.Weights.Sum(), Outcome(cascade)));
        }

        return new TaskOutput(Samples: [.. summaries]);
    }

    private ulong[] Outcome(Cascade cascade)
    {
        var words = new ulong[Math.Min(OutcomeWords, (config.Scenario.Landscape.Patches.Count / 64) + 1)];
        foreach (var link in cascade.LinksInto(config.Scenario.Horizon))
        {
            words[link.To / 64 % words.Length] |= 1UL << link.To;
        }

        return words;
    }
}
