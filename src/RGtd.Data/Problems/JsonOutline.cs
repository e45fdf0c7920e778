namespace RGtd.Data;

/// <summary>Tells a problem in JSON from a log by how its text begins, without parsing it.</summary>
internal static partial class JsonOutline
{
    private const int LongestLook = 1 << 20;

    public static bool IsProblem(InputFile file)
    {
        if (file.Kind is not (FileKind.Json or FileKind.Text))
        {
            return false;
        }

        string start = string.Concat(file.Head.Where(letter => !char.IsWhiteSpace(letter)));
        if (file.Kind == FileKind.Text || start.StartsWith('['))
        {
            return start.StartsWith('[') && ListOfStates().IsMatch(start);
        }

        string text = new TextInput(file).ReadUpTo(LongestLook);
        bool isLog = LogKey().IsMatch(text) || file.Name.Contains(".jsonl", StringComparison.OrdinalIgnoreCase);
        bool isProblem = !isLog || ProblemKey().IsMatch(text) || TableOfStates().IsMatch(start);
        return isProblem && !SecondObject().IsMatch(text);
    }

    /// <summary>The start of env.P as a list: any states without actions, and then a state's first outcome.</summary>
    [GeneratedRegex("""^\[(\[\],|\{\},)*(\[(\[\],)*\[\[|\{"\d+":\[\[|\{"[^"]*":\[\[[^\[\]]*,(true|false)\])""")]
    private static partial Regex ListOfStates();

    /// <summary>The same as an object. One of its actions may be called r.</summary>
    [GeneratedRegex("""^\{"[^"]*":\{"[^"]*":\[\[[^\[\]]*,(true|false)\]""")]
    private static partial Regex TableOfStates();

    [GeneratedRegex(@"\}[ \t]*[\r\n]\s*\{")]
    private static partial Regex SecondObject();

    [GeneratedRegex("""(?i)"(transitions|gamma)"\s*:""")]
    private static partial Regex ProblemKey();

    [GeneratedRegex("""
        (?ix) " ( r | reward | (new_?|next_?)?(obs|observations?) | next_?(phi|state)
        | eps_id | dones | terminateds | policy_batches ) " \s* :
        """)]
    private static partial Regex LogKey();
}
