using System.Diagnostics;
using System.Text;
using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading;
using Foothold.Formats.Scenarios.Reading.Patches;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;

namespace Foothold.Formats.Scenarios;

/// <summary>
/// Reads a scenario and its tables. <see cref="ScenarioRules"/> has the checks that wait for a caller's overrides.
/// </summary>
internal static class ScenarioReader
{
    private const int DefaultSamples = 10;

    /// <param name="path">A scenario file, or a folder that holds scenario.json.</param>
    /// <exception cref="InputException">With every problem that was found.</exception>
    public static Scenario ReadFile(string path, ReadLog? log = null)
    {
        var found = ScenarioPath.Find(path);
        return Read(found.Files, found.File, log);
    }

    /// <param name="log">Keeps what was understood, even if reading fails.</param>
    /// <exception cref="InputException">With every problem that was found.</exception>
    public static Scenario Read(IScenarioFiles files, string scenarioFile, ReadLog? log = null)
    {
        log ??= new ReadLog();
        var sources = new SourceFiles(files);
        return Read(
            ReadSettings(sources, scenarioFile, log, root => new ScenarioSettings(root, scenarioFile)),
            sources,
            log
        );
    }

    /// <summary>
    /// Parses the scenario file itself. Problems with its keys stay in the log, to be reported with the tables'.
    /// </summary>
    /// <exception cref="InputException">It is missing, or is not a JSON object.</exception>
    public static T ReadSettings<T>(SourceFiles sources, string scenarioFile, ReadLog log, Func<JsonSection, T> read)
        where T : class =>
        log.Attempt(() => ScenarioJson.Read(sources.Load(scenarioFile, Limits.ScenarioBytes), log, read))
            .TryGet(out var settings)
            ? settings
            : Refuse<T>(log);

    /// <exception cref="InputException">With every problem that was found.</exception>
    public static Scenario Read(ScenarioSettings settings, SourceFiles sources, ReadLog log)
    {
        var read = log.Attempt(() => ReadTables(settings, sources, log));
        if (!read.TryGet(out var scenario) || log.HasProblems)
        {
            return Refuse<Scenario>(log);
        }

        // The mark is plain ASCII, so only the zero bytes of UTF-16 stand in the way of finding it.
        var text = Encoding
            .Latin1.GetString(sources.Load(settings.File).Bytes)
            .Replace("\0", "", StringComparison.Ordinal);
        return scenario with { Placeholders = Placeholders.In(scenario, text) };
    }

    private static T Refuse<T>(ReadLog log)
    {
        log.ThrowIfRefused();
        throw new UnreachableException("Reading failed and logged no problem.");
    }

    private static StepResult<Scenario> ReadTables(ScenarioSettings settings, SourceFiles sources, ReadLog log)
    {
        var opener = new TableOpener(sources, log);
        if (!new LandscapeReader(settings, sources, opener, log).Read().TryGet(out var draft))
        {
            return StepResult<Scenario>.Refused;
        }

        var models = settings
            .Species.Select((_, place) => new ModelReader(settings, place, draft, sources, log))
            .ToList();
        models.ForEach(model => model.Read(opener));
        var stored = settings.Cascades is { } spec
            ? log.Attempt(() => CascadeReader.Read(opener, spec, draft.Ids, log))
            : StepResult<Cascade[]>.Absent;
        if (log.HasProblems)
        {
            return StepResult<Scenario>.Refused;
        }

        var cascades = stored.ValueIfAny;
        var landscape = draft.BuildLandscape(log);
        var geography = draft.BuildGeography(log);
        int[] wholes = [.. Enumerable.Range(0, landscape.Patches.Count)];
        if (settings.SplitPatches && geography is not null)
        {
            (landscape, geography, wholes) = PatchSplitter.Split(landscape, geography, log);
        }

        var species = settings.Species.Select(SpeciesOf).ToList();
        CheckOutlooks(settings, draft, log);
        List<Instalment> instalments =
        [
            .. settings.Budget.Select(year => new Instalment(year.Key, year.Value.AmountFor(landscape))),
        ];
        var isYearly = instalments.Exists(one => one.Year > 0);
        var everything = landscape.CostOfEverything + landscape.Patches.Sum(patch => patch.ReleaseCost ?? 0);
        var scenario = new Scenario
        {
            Name = settings.Name,
            Landscape = species is [var only] ? only.Landscape : landscape,
            Geography = geography,
            Species = species,
            Goal = new Goal(settings.Objective, settings.Risk),
            Instalments = isYearly ? instalments : [],
            CascadesHaveOutside =
                cascades?.Any(cascade => cascade.LinksInto(1) is [.., var last] && last.From == landscape.Patches.Count)
                == true,
            Cascades = cascades is null ? null : WithinHabitat(cascades, landscape),
            Horizon = settings.Horizon!.Value,
            Budget = isYearly
                ? new Budget(instalments.Sum(one => one.Amount), false)
                : settings.Budget.GetValueOrDefault(0, new Budget(everything, false)),
            MaxParcels = settings.MaxParcels,
            AutoSamples = settings.AutoSamples,
            Samples = settings.AutoSamples
                ? Scenario.AutoTrainingSamples(cascades?.Length)
                : settings.Samples ?? Math.Min(DefaultSamples, cascades?.Length ?? DefaultSamples),
            Seed = settings.Seed ?? 1,
            Inputs = sources.Loaded,
            Notes = [.. log.Notes.Distinct()],
            Warnings = log.Warnings,
            Origin = new ScenarioOrigin(
                settings.File,
                draft.ParcelsFile,
                settings.Cascades?.Path ?? "",
                draft.ParcelRowNumbers
            ),
        };
        return new(scenario);

        Species SpeciesOf(SpeciesSettings one, int place)
        {
            var (own, course) = draft.BuildSpecies(place, landscape, wholes);
            var (model, surveys) = models[place].Build(own, course, geography);
            return new Species(one.Name, own, model)
            {
                Weight = one.Weight,
                Target = one.Target,
                Habitat = course,
                Surveys = surveys,
            };
        }
    }

    // A future has one outlook for all species.
    private static void CheckOutlooks(ScenarioSettings settings, LandscapeDraft draft, ReadLog log)
    {
        var lists = draft
            .Patches.Species.Select(one => string.Join(", ", one.Habitat.ValueIfAny?.Outlooks ?? []))
            .Where(list => list.Length > 0);
        if (lists.Distinct(StringComparer.OrdinalIgnoreCase).ToList() is [var first, var second, ..])
        {
            log.Refuse(
                settings.File,
                "key species",
                $"One species has the outlooks {Phrases.Safe(first)}, and another {Phrases.Safe(second)}.",
                "Give every species the same outlooks, or none."
            );
        }
    }

    private static Cascade[] WithinHabitat(Cascade[] cascades, Landscape landscape)
    {
        Link[] Kept(Cascade cascade, int year) =>
            Array.FindAll(cascade.LinksInto(year).ToArray(), link =>
                landscape.Patches.ElementAtOrDefault(link.To)?.Habitat != 0
            );

        return landscape.Patches.All(patch => patch.Habitat > 0)
            ? cascades
            : Array.ConvertAll(cascades, cascade => new Cascade([
                .. Enumerable.Range(1, cascade.Years).Select(year => Kept(cascade, year)),
            ]));
    }
}
