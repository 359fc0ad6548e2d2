using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Planning;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Conservation;

/// <summary>One solve's cascades and cuts in the run's store.</summary>
/// <param name="inherits">This solve has the same samples as the first, and may start from its cuts.</param>
internal sealed class CascadeStore(RunContext context, int solve, int firstSample, int lots, bool inherits)
    : ICascadeStore
{
    /// <param name="sample">From 0, within the run.</param>
    public static string NameOf(int sample) => $"cascades/{sample + 1}.bin";

    public Circuit Sample(int sample)
    {
        var name = NameOf(firstSample + sample);
        return context.Cache.GetOrAdd(
            $"{context.CacheKey}/{name}",
            () => new Circuit(Packing.Unpack(context.Store.RequireSealed(name), CascadeGraph.Read), lots),
            circuit => 40L * circuit.Steps.Length
        );
    }

    public byte[]? ReadCuts(string name)
    {
        if (name != ICascadeStore.Inherited)
        {
            return context.Store.ReadSealed(CutsOf(solve, name));
        }

        return inherits ? context.Store.ReadSealed(CutsOf(0, ClusterSolver.StartCuts)) : null;
    }

    public void WriteCuts(string name, byte[] content) => context.Store.CreateSealed(CutsOf(solve, name), content);

    private static string CutsOf(int solve, string name) => $"work/cuts/{solve}-{name}";
}
