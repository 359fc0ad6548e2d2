using System.Text.RegularExpressions;
using Foothold.Benchmarks;
using Foothold.Benchmarks.Sections;

if (args is ["peer", .. var peerArguments])
{
    Peer.Run(peerArguments);
    return 0;
}

OrderedDictionary<string, Func<Bench, string>> sections = new()
{
    ["large"] = Landscapes.Plans,
    ["truegap"] = Landscapes.TrueGaps,
    ["largest"] = Landscapes.Largest,
    ["small"] = Landscapes.Small,
    ["again"] = Replanning.AfterOneLock,
    ["page"] = Desktop.Map,
    ["download"] = Desktop.Download,
    ["steiner"] = Landscapes.Corridors,
    ["scaling"] = Landscapes.Scaling,
    ["fits"] = Fits.OfPublicSurveys,
    ["bias"] = Fits.Bias,
    ["decisions"] = Decisions.Gaps,
    ["objectives"] = Decisions.TrueGaps,
    ["gains"] = Decisions.Gains,
    ["victoria"] = Victoria.Margins,
    ["methods"] = Methods.TableOne,
    ["maps"] = Methods.OtherMaps,
    ["convergence"] = Convergence.FigureOne,
    ["variants"] = Convergence.Variants,
    ["samples"] = Growth.InSamples,
    ["size"] = Growth.InSize,
    ["sweep"] = Growth.InBudgets,
    ["lp"] = Engine.LpSolvers,
    ["kernels"] = Engine.Kernels,
    ["azure"] = Projection.OnAzure,
    ["siplib"] = Programs.Siplib,
};
if (args.Except(sections.Keys).Any())
{
    Console.Error.WriteLine($"usage: scripts/benchmark [{string.Join('|', sections.Keys)}]...");
    return 2;
}

using var bench = new Bench();
foreach (var name in args.Length == 0 ? [.. sections.Keys] : args)
{
    try
    {
        var table = sections[name](bench);
        Console.WriteLine(table);
        var page = Directory
            .GetFiles("docs", "*.md")
            .Single(path => File.ReadAllText(path).Contains($"<!-- {name} -->", StringComparison.Ordinal));
        File.WriteAllText(
            page,
            Regex.Replace(File.ReadAllText(page), $"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", _ => $"\n{table}\n")
        );
    }
    catch (FileNotFoundException missing)
    {
        Console.Error.WriteLine($"Skipped {name}: {missing.Message}");
    }
}

return 0;
