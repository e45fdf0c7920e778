namespace RGtd.Cli;

/// <summary>The parts that the documents of several commands end with.</summary>
internal static class CommonSections
{
    /// <summary>A log's columns by their roles, and what was derived, assumed or dropped in reading it.</summary>
    public static void Reading(this Document document, LogReading? reading)
    {
        if (reading is null)
        {
            return;
        }

        const int MostListed = 8;
        static string Shortened(IReadOnlyList<string> names) =>
            names.Count <= MostListed ? string.Join(',', names) : $"{names[0]}..{names[^1]}";
        static string Spelled(KeyValuePair<string, string> role) =>
            role.Key == role.Value ? role.Key : $"{role.Key}={Shortened(role.Value.Split(','))}";
        string[] ignored = reading.Ignored.IsEmpty ? [] : [$"ignored: {Shortened(reading.Ignored)}"];
        string[] notes = [.. ignored, .. reading.Notes];
        string columns = $"columns: {string.Join(", ", reading.Columns.Select(Spelled))}";
        document.Heading("How the file was read");
        document.InTerminal(text => text.Paragraph(string.Join("\n  ", [columns, .. notes]), Tone.Line));
        IEnumerable<string[]> roles = reading.Columns.Select(role => new[] { role.Key, role.Value });
        document.OnPage(page => page.Table([["role", "column"], .. roles], TableKind.Words));
        document.OnPage(page => page.List(notes.Select(note => ("Note", note))));
    }

    /// <summary>The command as it was given, which names the policies and the discount.</summary>
    public static void Question(this Document document, ParseResult parsed)
    {
        document.Heading("What was asked");
        document.OnPage(page => page.Paragraph(Spelling.AsGiven(parsed), Tone.Code));
    }
}
