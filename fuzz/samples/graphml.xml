<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="g" for="node" yfiles.type="nodegraphics"/><key id="w" attr.name="w" attr.type="double"><default>1</default></key>
<graph edgedefault="directed"><desc><![CDATA[x]]></desc>
<node id="a"><data key="g"><y:ShapeNode><y:Geometry x="1" y="2" width="3" height="4"/><y:Fill color="#FFCC00"/>
<y:NodeLabel>A</y:NodeLabel></y:ShapeNode></data><port name="p"><port name="q"/></port></node>
<edge source="a" target="b" sourceport="p" directed="false"><data key="w">INF</data></edge>
<hyperedge><endpoint node="a" type="in"/></hyperedge></graph></graphml>
