using System.Numerics;
using System.Runtime.InteropServices;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>A source's links under the parameters at hand, and how the log-likelihood moves with each.</summary>
/// <param name="To">With <paramref name="Distances"/>, from the nearest on.</param>
internal sealed record SourceLinks(int[] To, float[] Distances)
{
    /// <summary>The chance that a link is not live.</summary>
    public double[] Misses { get; } = new double[To.Length];

    /// <summary>The derivative of the log-likelihood by the log of that chance.</summary>
    public double[] Slopes { get; } = new double[To.Length];

    /// <summary>How many of the links have any chance to speak of.</summary>
    public int Count { get; set; }

    public bool IsCurrent { get; set; }
}

/// <summary>
/// The chances of a type of model as functions of its parameters, with their derivatives. For one thread.
/// </summary>
internal abstract class Kernel(PatchPairs pairs)
{
    /// <summary>No event is taken as quite certain, so that one which fails costs much and not everything.</summary>
    protected const double LeastMiss = 1e-9;

    private readonly SourceLinks?[] sources = new SourceLinks?[pairs.Patches.Count];

    /// <summary>By patch.</summary>
    public double[] Survival { get; } = new double[pairs.Patches.Count];

    protected IReadOnlyList<Patch> Patches => pairs.Patches;

    protected double[] Values { get; private set; } = [];

    public static Kernel Of(ModelType type, PatchPairs pairs) =>
        type == ModelType.Incidence ? new IncidenceKernel(pairs) : new TerritorialKernel(pairs);

    public void Set(double[] values)
    {
        Values = [.. values];
        for (var patch = 0; patch < sources.Length; patch++)
        {
            sources[patch]?.IsCurrent = false;
            Survival[patch] = Patches[patch].Habitat > 0 ? 1 - Math.Clamp(Extinction(patch), LeastMiss, 1) : 0;
        }
    }

    public SourceLinks From(int patch)
    {
        if (sources[patch] is not { } links)
        {
            var (to, distances) = pairs.From(patch);
            sources[patch] = links = new SourceLinks(to, distances);
        }

        if (!links.IsCurrent)
        {
            Describe(patch, links);
            Array.Clear(links.Slopes, 0, links.Count);
            links.IsCurrent = true;
        }

        return links;
    }

    /// <summary>Turns the slopes of the links and of survival into derivatives by the parameters.</summary>
    public void AddGradient(double[] survivalSlopes, double[] gradient)
    {
        for (var patch = 0; patch < sources.Length; patch++)
        {
            if (sources[patch] is { IsCurrent: true } links)
            {
                AddLinks(patch, links, gradient);
            }

            if (Patches[patch].Habitat > 0 && Extinction(patch) is > LeastMiss and < 1)
            {
                AddExtinction(patch, -survivalSlopes[patch], gradient);
            }
        }
    }

    /// <summary>May be above 1.</summary>
    protected abstract double Extinction(int patch);

    /// <summary>Fills in the links' count and their misses.</summary>
    protected abstract void Describe(int patch, SourceLinks links);

    protected abstract void AddLinks(int patch, SourceLinks links, double[] gradient);

    /// <param name="slope">The derivative by the patch's chance of extinction.</param>
    protected abstract void AddExtinction(int patch, double slope, double[] gradient);

    /// <summary>Replaces each number by its exponential, several at a time.</summary>
    protected static void Exponentiate(Span<double> numbers)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(numbers);
        foreach (ref var vector in vectors)
        {
            vector = Vector.Exp(vector);
        }

        foreach (ref var number in numbers[(vectors.Length * Vector<double>.Count)..])
        {
            number = Math.Exp(number);
        }
    }
}
