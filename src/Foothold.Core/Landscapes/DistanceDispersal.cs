using System.Runtime.CompilerServices;

namespace Foothold.Core.Landscapes;

/// <summary>
/// What the models of distance share: straight lines between all patches, or the model's list of neighbours.
/// </summary>
internal abstract class DistanceDispersal(IReadOnlyList<Patch> patches, DistanceModel model)
    : Dispersal(patches.Count, model.Neighbours is null ? FarCandidates / Math.Max(1, patches.Count) : 0)
{
    private readonly Position[] positions = [.. patches.Select(patch => patch.Position)];
    private PatchGrid? grid;

    /// <summary>The distance beyond which no link from the patch is likelier than this.</summary>
    public abstract double Reach(int patch, double chance);

    protected double Distance(int from, int to) => positions[from].DistanceTo(positions[to]);

    /// <summary>For the constructor, with the farthest that <see cref="Around"/> will be asked to look.</summary>
    protected void Index(double reach) => grid = model.Neighbours is null ? new PatchGrid(positions, reach) : null;

    /// <summary>In index order. A list of neighbours is given whole, as it leaves no far links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected (int Patch, double Distance)[] Around(int patch, double reach)
    {
        if (grid?.Around(patch, reach) is not { } near)
        {
            return Array.ConvertAll(model.Neighbours?[patch] ?? [], to => (to.Patch, (double)to.Distance));
        }

        var found = new (int, double)[near.Length];
        for (var i = 0; i < found.Length; i++)
        {
            found[i] = (near[i], Distance(patch, near[i]));
        }

        return found;
    }
}
