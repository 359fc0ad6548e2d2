using Foothold.Core.Cuts;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Simulation;

namespace Foothold.Core.Consensus;

/// <summary>What the tasks of one round found, sorted by kind.</summary>
/// <param name="outputs">In the order of the tasks.</param>
internal sealed class RoundOutputs(ConsensusTask[] tasks, IReadOnlyList<ConsensusOutput> outputs)
{
    public Race Race => Race.Join(outputs.Select(output => output.Race));

    /// <summary>By task that made any. The first is the task's own, and the others are parts of it.</summary>
    public int[][][] Plans => [.. outputs.Select(output => output.Plans).OfType<int[][]>()];

    public GreedyPlan? Greedy => outputs.Select(output => output.Greedy).OfType<GreedyPlan>().FirstOrDefault();

    /// <summary>The replicates that a stop spares are the easy ones, so all count or none.</summary>
    public Replicate[] Replicates => AllOrNone(TaskKind.Replicate, output => output.Replicate);

    /// <summary>A share of the open nodes that is missing would leave a hole in the bound.</summary>
    public Frontier[] Frontiers =>
        Array.ConvertAll(AllOrNone(TaskKind.Branch, output => output.Frontier), Frontier.FromBytes);

    public ConsensusTask? FirstTask(TaskKind kind) => Array.Find(tasks, task => task.Kind == kind);

    /// <summary>A bound on fixed samples needs every one of them, so their clusters all count or none.</summary>
    public CutBatch[] CutsOf(int relaxation) =>
        FirstTask(TaskKind.Cuts)?.Samples is null
            ? [.. Of(TaskKind.Cuts, relaxation).Select(output => output.Cuts).OfType<CutBatch>()]
            : AllOrNone(TaskKind.Cuts, output => output.Cuts, relaxation);

    private IEnumerable<ConsensusOutput> Of(TaskKind kind, int relaxation) =>
        outputs.Where((_, place) => tasks[place].Kind == kind && tasks[place].Relaxation == relaxation);

    private T[] AllOrNone<T>(TaskKind kind, Func<ConsensusOutput, T?> part, int relaxation = 0)
    {
        var parts = Of(kind, relaxation).Select(part).ToList();
        return parts.Contains(default) ? [] : [.. parts.OfType<T>()];
    }
}
