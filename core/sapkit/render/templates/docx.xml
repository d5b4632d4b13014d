{# The fixed parts of a Word file. `part` chooses one. #}
{% set schemas = "http://schemas.openxmlformats.org" %}
{% set office = schemas ~ "/officeDocument/2006/relationships" %}
{% set word = "application/vnd.openxmlformats-officedocument.wordprocessingml" %}
{% set parts = ["styles", "settings", "header", "footer"] %}
{% macro spaces() %}xmlns:w="{{ schemas }}/wordprocessingml/2006/main" xmlns:r="{{ office }}"{% endmacro %}
{% macro twips(length) %}{{ (20 * length) | round | int }}{% endmacro %}
{% macro style(id, name, size, layout="", font="") %}
<w:style w:type="paragraph" w:styleId="{{ id }}"><w:name w:val="{{ name }}"/><w:basedOn w:val="Normal"/><w:qFormat/>
<w:pPr>{{ layout | safe }}</w:pPr><w:rPr>{{ font | safe }}<w:sz w:val="{{ size }}"/></w:rPr></w:style>
{% endmacro %}
{% if part != "picture" %}<?xml version="1.0" encoding="UTF-8" standalone="yes"?>{% endif %}
{% if part == "types" %}
<Types xmlns="{{ schemas }}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Default Extension="png" ContentType="image/png"/>
<Override PartName="/docProps/core.xml" ContentType="application/vnd.openxmlformats-package.core-properties+xml"/>
<Override PartName="/word/document.xml" ContentType="{{ word }}.document.main+xml"/>
{% for name in parts %}
<Override PartName="/word/{{ name }}.xml" ContentType="{{ word }}.{{ name }}+xml"/>
{% endfor %}
</Types>
{% elif part == "package" %}
<Relationships xmlns="{{ schemas }}/package/2006/relationships">
<Relationship Id="document" Type="{{ office }}/officeDocument" Target="word/document.xml"/>
<Relationship Id="core" Type="{{ schemas }}/package/2006/relationships/metadata/core-properties" Target="docProps/core.xml"/>
</Relationships>
{% elif part == "properties" %}
<cp:coreProperties xmlns:cp="{{ schemas }}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:title>{{ title }}</dc:title>
</cp:coreProperties>
{% elif part == "relations" %}
<Relationships xmlns="{{ schemas }}/package/2006/relationships">
{% for name in parts %}
<Relationship Id="{{ name }}" Type="{{ office }}/{{ name }}" Target="{{ name }}.xml"/>
{% endfor %}
{% for name in pictures %}
<Relationship Id="{{ name }}" Type="{{ office }}/image" Target="media/{{ name }}.png"/>
{% endfor %}
</Relationships>
{% elif part == "settings" %}
{# Only Word knows the page numbers of the contents, so it is asked to fill them in. #}
<w:settings {{ spaces() }}><w:updateFields w:val="true"/>
<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>
</w:settings>
{% elif part == "styles" %}
{% set red = '<w:b/><w:color w:val="A00000"/>' %}
<w:styles {{ spaces() }}>
<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="14"/></w:rPr></w:rPrDefault>
<w:pPrDefault><w:pPr><w:spacing w:before="20" w:after="20"/></w:pPr></w:pPrDefault></w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>
{% for id, it in styles.items() %}
{% set layout %}
{% if it.level %}<w:keepNext/>{% endif %}
{% if id.startswith("TOC") %}<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{{ twips(points.width - 1) }}"/></w:tabs>{% endif %}
<w:spacing w:before="{{ twips(it.before) }}" w:after="{{ twips(it.after) }}"/>
<w:ind w:left="{{ twips(it.left + it.hanging) }}" w:right="{{ twips(points.number if id.startswith("TOC") else 0) }}" w:hanging="{{ twips(it.hanging) }}"/>
{% if it.level %}<w:outlineLvl w:val="{{ it.level - 1 }}"/>{% endif %}
{% endset %}
{{ style(id, id.replace("Heading", "heading ").replace("TOC", "toc "), (2 * it.size) | int, layout, red if it.red else "<w:b/>" * it.bold) }}
{% endfor %}
{{ style("Mark", "Mark", 16, '<w:jc w:val="center"/>', red) }}
{{ style("Break", "Break", 2, '<w:spacing w:before="0" w:after="0"/>') }}
{{ style("Footer", "footer", 15, '<w:jc w:val="center"/>') }}
<w:style w:type="table" w:styleId="Results"><w:name w:val="Results"/>
<w:tblPr><w:tblCellMar><w:left w:w="{{ twips(points.pad) }}" w:type="dxa"/><w:right w:w="{{ twips(points.pad) }}" w:type="dxa"/></w:tblCellMar></w:tblPr></w:style>
</w:styles>
{% elif part == "header" %}
<w:hdr {{ spaces() }}>{{ header | safe }}</w:hdr>
{% elif part == "footer" %}
<w:ftr {{ spaces() }}>{{ footer | safe }}</w:ftr>
{% elif part == "document" %}
<w:document {{ spaces() }} xmlns:wp="{{ schemas }}/drawingml/2006/wordprocessingDrawing" xmlns:a="{{ schemas }}/drawingml/2006/main" xmlns:pic="{{ schemas }}/drawingml/2006/picture">
<w:body>{{ body | safe }}</w:body>
</w:document>
{% elif part == "picture" %}
<w:r><w:drawing><wp:inline><wp:extent {{ size | safe }}/><wp:docPr id="{{ number + 1 }}" name="picture{{ number }}" descr={{ title | safe }}/>
<a:graphic><a:graphicData uri="{{ schemas }}/drawingml/2006/picture"><pic:pic>
<pic:nvPicPr><pic:cNvPr id="{{ number + 1 }}" name="picture{{ number }}"/><pic:cNvPicPr/></pic:nvPicPr>
<pic:blipFill><a:blip r:embed="picture{{ number }}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {{ size | safe }}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>
</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>
{% endif %}
