using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>A kind of file that holds a table or a layer.</summary>
internal interface ITableFormat
{
    /// <summary>Null if the file is of another kind. Its contents decide that, whatever its name.</summary>
    /// <exception cref="InputException">It is of this kind, and cannot be used.</exception>
    TableLayout? Recognise(TableFile table);
}

/// <summary>A file, taken out of any archive, that is to be read as a table.</summary>
/// <param name="Sidecar">Gives the file beside it with another extension, if there is one.</param>
/// <param name="Score">How much a row looks like the headings that are wanted; 0 for not at all.</param>
internal sealed record TableFile(
    TableSpec Spec,
    SourceFile File,
    Func<string, SourceFile?> Sidecar,
    Func<string[], int> Score,
    ReadLog Log
)
{
    /// <summary>The layer that the scenario names, or the only one, or the one that is called like the table.</summary>
    /// <param name="noun">What the file's layers are called.</param>
    public string Choose(string noun, List<string> names)
    {
        Log.Layers[Spec.Path] = names;
        var wanted = Spec.Layer ?? Spec.Key;
        bool Is(string name) => name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase);
        var chosen = names.Find(Is)
            ?? names.Find(name => Is(Path.GetFileName(name)) || Is(Path.GetFileNameWithoutExtension(name)));
        if (chosen is not null || (names.Count == 1 && Spec.Layer is null))
        {
            return chosen ?? names[0];
        }

        if (names.Count == 0)
        {
            throw new InputException(
                File.Name,
                null,
                $"The file has no {noun} with data.",
                "Check that it is the right file."
            );
        }

        var cause = Spec.Layer is null
            ? $"The file has more than one {noun}."
            : $"There is no {noun} {Phrases.Quote(Spec.Layer)}.";
        var example = Spec.With($"\"layer\": {Phrases.Quote(names[0])}");
        throw new InputException(File.Name, null, cause, $"Choose one of {Phrases.Some(names, 20)}: {example}.");
    }
}
