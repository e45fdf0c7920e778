using ADRaffy.ENSNormalize;

namespace RGtd.Data;

/// <summary>Compares the names of columns and keys as people mean them.</summary>
internal static class Names
{
    /// <summary>
    /// The letters and digits alone, in lower case, so that <c>Next State</c> is <c>next_state</c>. A prime is a p.
    /// </summary>
    public static string Key(string name)
    {
        static bool IsKept(char letter) =>
            char.IsLetterOrDigit(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark;
        string spelled = Decomposed(name).Replace('\'', 'p').Replace('′', 'p');
        return string.Concat(spelled.Where(IsKept)).ToLowerInvariant();
    }

    /// <summary>
    /// Spells é as e and an accent, so that both ways to write it compare as equal. <see cref="string.Normalize()"/>
    /// does nothing in a program that runs without ICU, as the tool does.
    /// </summary>
    public static string Decomposed(string text) => Ascii.IsValid(text) ? text : ENSNormalize.NF.NFD(text);

    /// <summary>The words of a name, whether marks or capitals divide them.</summary>
    public static string[] Words(string name)
    {
        var spaced = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            bool startsWord = i > 0 && char.IsUpper(name[i]) && char.IsLower(name[i - 1]);
            spaced.Append(startsWord ? " " : "");
            spaced.Append(char.IsLetter(name[i]) ? char.ToLowerInvariant(name[i]) : ' ');
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>
    /// Splits <c>next_phi_3</c> into its stem and its number; null for a name without exactly one number.
    /// </summary>
    public static (string Stem, int Index)? Numbered(string name)
    {
        int first = name.AsSpan().IndexOfAnyInRange('0', '9'), last = name.AsSpan().LastIndexOfAnyInRange('0', '9');
        return first >= 0 && int.TryParse(name.AsSpan(first..(last + 1)), NumberStyles.None, null, out int index)
            ? (Key(name[..first] + name[(last + 1)..]), index)
            : null;
    }

    /// <summary>
    /// Whether a key is a slip of the keyboard away from a known one: one slip for short names, two for long.
    /// </summary>
    public static bool IsNearMiss(string key, string known) => Within(key, known, known.Length <= 6 ? 1 : 2);

    private static bool Within(ReadOnlySpan<char> a, ReadOnlySpan<char> b, int slips)
    {
        int same = a.CommonPrefixLength(b);
        a = a[same..];
        b = b[same..];
        if (a.IsEmpty || b.IsEmpty || slips == 0)
        {
            return a.Length + b.Length <= slips;
        }

        // One letter is wrong, added or left out, or two are swapped.
        int left = slips - 1;
        bool areSwapped = a.Length > 1 && b.Length > 1 && a[0] == b[1] && a[1] == b[0];
        return Within(a[1..], b[1..], left) || Within(a[1..], b, left) || Within(a, b[1..], left)
            || (areSwapped && Within(a[2..], b[2..], left));
    }
}
