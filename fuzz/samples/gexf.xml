<?xml version="1.0"?><!DOCTYPE gexf [<!ENTITY e "x">]>
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
<meta lastmodifieddate="2020-01-01"><creator>&e;</creator></meta>
<graph mode="dynamic" timeformat="double" defaultedgetype="mutual">
<attributes class="node" mode="dynamic"><attribute id="0" title="k" type="listinteger"><default>[1, 2]</default></attribute></attributes>
<nodes><node id="a" start="1"><attvalues><attvalue for="0" value="3|4" start="1" end="2"/></attvalues>
<spells><spell start="1"/></spells><viz:color r="1" g="2" b="3" a="0.5"/><viz:position x="1" y="2"/>
<nodes><node id="b"/></nodes></node><node id="c" pid="a"><parents><parent for="b"/></parents></node></nodes>
<edges><edge source="a" target="c" weight="2" kind="k"><viz:thickness value="1"/></edge></edges>
</graph></gexf>
