using System.Text;
using System.Text.RegularExpressions;

namespace RGtd.Data;

/// <summary>Tells a problem in JSON from a log by its outermost keys, without parsing or keeping the values.</summary>
internal sealed partial class JsonOutline
{
    private const int Head = 1 << 16;
    private const int LongestKey = 64;

    private static readonly string[] LogKeys =
    [
        "reward", "r", "nextphi", "nextstate", "obs", "newobs", "nextobs", "observation", "observations",
        "nextobservations", "epsid", "dones", "terminateds", "policybatches",
    ];

    private readonly TextReader _reader;
    private bool _hasTransitions;
    private bool _hasDiscount;
    private bool _hasLogKey;
    private long _read;

    private JsonOutline(TextReader reader) => _reader = reader;

    public static bool IsProblem(InputFile file)
    {
        if (file.Kind is not (FileKind.Json or FileKind.Text))
        {
            return false;
        }

        string start = Start(file);
        if (file.Kind == FileKind.Text || start.StartsWith('['))
        {
            return ListOfStates().IsMatch(start);
        }

        using TextReader reader = TextInput.Open(file);
        var outline = new JsonOutline(reader);
        if (outline.HasSecondObject())
        {
            return false;
        }

        bool isLog = outline._hasLogKey || file.Name.Contains(".jsonl", StringComparison.OrdinalIgnoreCase);
        return outline._hasTransitions || outline._hasDiscount || !isLog;
    }

    private static string Start(InputFile file)
    {
        using TextReader reader = TextInput.Open(file);
        return string.Concat(TextInput.ReadUpTo(reader, 4096).Where(letter => !char.IsWhiteSpace(letter)));
    }

    /// <summary>The start of env.P as a list: any states without actions, and then a state's first outcome.</summary>
    [GeneratedRegex("""^\[(\[\],|\{\},)*(\[(\[\],)*\[\[|\{"\d+":\[\[|\{"[^"]*":\[\[[^\[\]]*,(true|false)\])""")]
    private static partial Regex ListOfStates();

    /// <summary>Notes the keys of the first object, and says whether another follows it, as in JSON Lines.</summary>
    private bool HasSecondObject()
    {
        int depth = 0;
        bool hasClosed = false;
        string text = "";
        while (!(_hasTransitions && _read > Head) && Next() is >= 0 and var letter)
        {
            switch (letter)
            {
                case '{' when hasClosed:
                    return true;
                case '{' or '[':
                    depth++;
                    break;
                case '}' or ']':
                    hasClosed |= --depth == 0;
                    break;
                case '"':
                    text = ReadString();
                    break;
                case ':' when depth == 1:
                    Note(Names.Key(text));
                    break;
                case '/':
                    SkipComment();
                    break;
                default:
                    break;
            }
        }

        return false;
    }

    private void Note(string key)
    {
        _hasTransitions |= key == "transitions";
        _hasDiscount |= key == "gamma";
        _hasLogKey |= LogKeys.Contains(key);
    }

    private string ReadString()
    {
        var text = new StringBuilder();
        while (Next() is >= 0 and not ('"' or '\n') and var letter)
        {
            if (letter == '\\')
            {
                Next();
            }
            else if (text.Length < LongestKey)
            {
                text.Append((char)letter);
            }
        }

        return text.ToString();
    }

    private void SkipComment()
    {
        bool isBlock = Next() == '*';
        int previous = 0;
        while (Next() is >= 0 and var letter && !(isBlock ? previous == '*' && letter == '/' : letter is '\n' or '\r'))
        {
            previous = letter;
        }
    }

    private int Next() => _read++ < ReadLimits.JsonBytes ? _reader.Read() : -1;
}
