using System.Xml;
using System.Xml.Linq;
using Wrsn.Actors.Model;

namespace Wrsn.Actors.Scenarios.Files;

/// <summary>Parses XML within limits, and finds elements by name whatever their namespace or letter case.</summary>
internal static class XmlFile
{
    /// <summary>A document type is skipped unread, so no entity is ever fetched or expanded.</summary>
    private static readonly XmlReaderSettings NoEntities =
        new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };

    public static XElement Parse(DataFile file)
    {
        try
        {
            // Building the tree takes time that grows with the square of the depth, so look before building.
            using var scout = Open(file);
            for (var nodes = 0; scout.Read(); nodes++)
            {
                if (scout.Depth > Limits.Depth || nodes > Limits.Values)
                {
                    throw file.Error(
                        ((IXmlLineInfo)scout).LineNumber,
                        $"the XML is past the limit of {Limits.Depth} levels or {Limits.Values} values");
                }
            }

            using var reader = Open(file);
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException error)
        {
            throw file.Error(Math.Max(1, error.LineNumber), $"not valid XML: {error.Message}");
        }
    }

    public static bool Is(this XElement element, string name) =>
        element.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static IEnumerable<XElement> Below(this XElement element, string name) =>
        element.Descendants().Where(other => other.Is(name));

    public static string ChildText(this XElement element, string name) =>
        element.Elements().FirstOrDefault(child => child.Is(name))?.Value.Trim() ?? "";

    public static string AttributeText(this XElement element, string name) => element.Attributes()
        .FirstOrDefault(attribute => attribute.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?.Value.Trim() ?? "";

    public static int Line(this XElement element) => ((IXmlLineInfo)element).LineNumber;

    private static XmlReader Open(DataFile file) => XmlReader.Create(
        new StringReader(file.Text.TrimStart()),
        NoEntities,
        new XmlParserContext(null, new AnyPrefix(), null, XmlSpace.None));

    /// <summary>Many exports use a prefix, such as xsi or gx, that they never declare.</summary>
    private sealed class AnyPrefix() : XmlNamespaceManager(new NameTable())
    {
        public override string LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? prefix;
    }
}
