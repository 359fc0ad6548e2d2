using System.Reflection;
using System.Runtime.CompilerServices;
using Foothold.Core.Cascades;
using Foothold.Core.Cuts;
using Foothold.Core.Search;
using Foothold.Formats;
using Foothold.Formats.Gis;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs;

/// <summary>
/// First uses that take a tenth of a second each, which an idle core can spend while the scenario is read.
/// </summary>
internal static class WarmUp
{
    public static void Run()
    {
        RunStateFormat.Read(RunStateFormat.Write(RunState.Empty));
        CompileKernels();
        var nothing = new RunResult
        {
            Scenario = "",
            Method = "",
            Samples = 0,
            Seed = 0,
            Plan = [],
            Value = 0,
            Bound = 0,
            Gap = 0,
            StopReason = "",
            Iterations = 0,
            Seconds = new RunSeconds(0, 0),
        };
        RunOutputs.Render(nothing, [], null, null);
        GeoPackageWriter.LoadSqlite();
    }

    // Methods that are optimised from their first call are never compiled ahead. Every solve needs these.
    private static void CompileKernels()
    {
        const BindingFlags Own =
            BindingFlags.Public
            | BindingFlags.NonPublic
            | BindingFlags.Instance
            | BindingFlags.Static
            | BindingFlags.DeclaredOnly;
        Type[] firstUsed = [typeof(CascadeReducer), typeof(LocalSearch), typeof(KeyedSimplex)];
        var types = typeof(KeyedSimplex)
            .Assembly.GetTypes()
            .Where(type => !type.ContainsGenericParameters)
            .ToLookup(type => type.Namespace);
        foreach (
            var method in firstUsed.SelectMany(known => types[known.Namespace]).SelectMany(type => type.GetMethods(Own))
        )
        {
            if (
                method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization)
                && !method.ContainsGenericParameters
            )
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
