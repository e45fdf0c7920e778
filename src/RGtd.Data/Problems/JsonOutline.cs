using System.Text.RegularExpressions;

namespace RGtd.Data;

/// <summary>Tells a problem in JSON from a log by how its text begins, without parsing it.</summary>
internal static partial class JsonOutline
{
    public static bool IsProblem(InputFile file)
    {
        if (file.Kind is not (FileKind.Json or FileKind.Text))
        {
            return false;
        }

        string head = new TextInput(file).ReadUpTo(file.Kind == FileKind.Json ? 1 << 20 : 4096);
        string start = string.Concat(head.Take(4096).Where(letter => !char.IsWhiteSpace(letter)));
        if (file.Kind == FileKind.Text || start.StartsWith('['))
        {
            return start.StartsWith('[') && ListOfStates().IsMatch(start);
        }

        bool isLog = LogKey().IsMatch(head) || file.Name.Contains(".jsonl", StringComparison.OrdinalIgnoreCase);
        return !SecondObject().IsMatch(head) && (!isLog || ProblemKey().IsMatch(head) || TableOfStates().IsMatch(start));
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

    [GeneratedRegex("""(?i)"(r|reward|(new_?|next_?)?(obs|observations?)|next_?(phi|state)|eps_id|dones|terminateds|policy_batches)"\s*:""")]
    private static partial Regex LogKey();
}
