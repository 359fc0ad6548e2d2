using Foothold.Formats.Inputs;

namespace Foothold.Formats.Smps;

/// <summary>A header and the lines under it.</summary>
internal sealed record SmpsSection(SmpsLine Header, List<SmpsLine> Lines);

/// <summary>One of the three files, in sections, up to its ENDATA line.</summary>
internal sealed record SmpsFile(List<SmpsSection> Sections, SmpsLine End)
{
    public static SmpsFile Read(SourceFile source)
    {
        var path = source.Name;
        using var reader = new StreamReader(source.Open());
        var sections = new List<SmpsSection>();
        var number = 0;
        while (reader.ReadLine() is { } text)
        {
            number++;
            if (text.StartsWith('*') || string.IsNullOrWhiteSpace(text))
            {
                continue;
            }

            var line = new SmpsLine(
                path,
                number,
                !char.IsWhiteSpace(text[0]),
                text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            );
            if (line is { IsHeader: true, Keyword: "ENDATA" })
            {
                return new SmpsFile(sections, line);
            }

            // The sense under OBJSENSE is often not indented.
            if (line is { Fields: [_], Keyword: "MAX" or "MIN" or "MAXIMIZE" or "MINIMIZE" })
            {
                line = line with { IsHeader = false };
            }

            if (line.IsHeader)
            {
                sections.Add(new SmpsSection(line, []));
            }
            else
            {
                (
                    sections.LastOrDefault()
                    ?? throw line.Error(
                        "Data comes before any section.",
                        "A section's name must start in the first column."
                    )
                ).Lines.Add(line);
            }
        }

        throw new InputException(
            path,
            $"line {Math.Max(1, number)}",
            "The file ends without ENDATA, so it may be cut short.",
            "Get the whole file, or end it with a line ENDATA."
        );
    }
}
